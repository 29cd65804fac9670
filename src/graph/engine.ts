import { CacheFolder } from '../cache/folder.js';
import { Journal } from '../cache/journal.js';
import { userKeyring } from '../cache/keyring.js';
import { ObjectStore } from '../cache/objects.js';
import type { Settings } from '../config/workspace.js';
import { digestOfJson } from '../formula/data-digest.js';
import type { FileSource } from '../model/file-source.js';
import type { Build } from './build.js';
import { Inputs } from './inputs.js';
import type { BuildOptions } from './options.js';
import type { Pipeline } from './pipeline.js';
import { noWork, type BuildResult } from './result.js';
import { VERSIONS } from './versions.js';

const MEGABYTE = 1024 * 1024;

/** A whole result, with all that it depends on beyond its key. */
interface Memo {
  readonly files: readonly [path: string, digest: string][];
  /** The state of the journal, if a proof filed since could change the result. */
  readonly journal: string | undefined;
  readonly result: BuildResult;
}

export function cacheFolderOf(settings: Settings): CacheFolder {
  return new CacheFolder(settings.cacheDir, userKeyring());
}

export function cacheCapOf(settings: Settings): number {
  return settings.cacheSize * MEGABYTE;
}

/** Builds from any source of files, keeping models, workers and solvers warm between builds. Close it when done. */
export class Engine {
  private readonly folder: CacheFolder;
  private readonly objects: ObjectStore;
  private readonly journal: Journal;
  private pipeline: Promise<Pipeline> | undefined;

  constructor(readonly settings: Settings) {
    this.folder = cacheFolderOf(settings);
    this.objects = new ObjectStore(this.folder);
    this.journal = new Journal(this.folder);
  }

  /** When nothing has changed, this answers without loading the checker or the prover. */
  async build(source: FileSource, options: BuildOptions = {}): Promise<BuildResult> {
    const inputs = await Inputs.of(source);
    const key = this.memoKey(inputs, options);
    // Shards and their join must reach the shared cache, whatever is known here.
    const isShared = options.shard !== undefined || options.join !== undefined;
    const memo = options.retry || isShared ? undefined : (this.objects.get(key) as Memo | undefined);
    if (memo && (await this.isCurrent(memo, inputs))) return memo.result;

    const { result, isRepeatable, isFinal, targetCount } = await this.run(inputs, options);
    // What only another revision may lack must not be served to a build that would refuse it.
    const isLenient = options.isRevision && (result.components.length === 0 || this.settings.projects);
    if (isRepeatable && !isShared && !isLenient) {
      const idle = { ...result, work: { ...noWork(), cacheHits: targetCount }, explanations: [] };
      const journal = isFinal ? undefined : this.journal.knownState;
      this.objects.put(key, { files: inputs.digests(), journal, result: idle } satisfies Memo);
    }
    return result;
  }

  /** Builds, and also gives the models, sequents and proofs behind the result. */
  async inspect(source: FileSource, options: BuildOptions = {}): Promise<Build> {
    return this.run(await Inputs.of(source), options);
  }

  async close(): Promise<void> {
    await (await this.pipeline)?.close();
    await this.trimAfter(0);
  }

  private async run(inputs: Inputs, options: BuildOptions): Promise<Build> {
    const { settings, folder, objects, journal } = this;
    this.pipeline ??= import('./pipeline.js').then(({ Pipeline }) => new Pipeline(settings, folder, objects, journal));
    await this.trimAfter(cacheCapOf(settings) / 10);
    return (await this.pipeline).run(inputs, options);
  }

  private async trimAfter(bytesWritten: number): Promise<void> {
    if (this.folder.bytesWritten <= bytesWritten) return;
    const { trimCache } = await import('../cache/maintenance.js');
    this.folder.write(0, () => trimCache(this.folder, cacheCapOf(this.settings)));
    this.folder.bytesWritten = 0;
  }

  private memoKey(inputs: Inputs, options: BuildOptions): string {
    const { projects, effort, solvers, rodinProofs, deadlock, remote } = this.settings;
    const { upTo = 'prove', only = [], smoke = false, publish } = options;
    const request = [projects, effort, solvers, rodinProofs, deadlock, upTo, only, smoke, publish ? remote : undefined];
    return digestOfJson(['result', VERSIONS.build, request, inputs.paths]);
  }

  private async isCurrent({ files, journal }: Memo, inputs: Inputs): Promise<boolean> {
    if (journal !== undefined && journal !== this.journal.currentState()) return false;
    for (const [path, digest] of files) if ((await inputs.read(path)).digest !== digest) return false;
    return true;
  }
}
