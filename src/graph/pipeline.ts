import type { CacheFolder } from '../cache/folder.js';
import type { Journal } from '../cache/journal.js';
import { Ledger } from '../cache/ledger.js';
import type { ObjectStore } from '../cache/objects.js';
import type { Settings } from '../config/workspace.js';
import type { Build } from './build.js';
import type { Inputs } from './inputs.js';
import type { BuildOptions } from './options.js';
import { ProverPool } from './workers/pool.js';
import { RemoteCache } from './sharing/remote-cache.js';
import { Run, type Means } from './run.js';
import { Targets } from './steps/targets.js';
import { VERSIONS } from './versions.js';

const DEADLINE_MS = { quick: 60_000, default: 120_000, thorough: 600_000 };

/** Holds what lasts from one build to the next. */
export class Pipeline {
  private readonly means: Means;

  constructor(settings: Settings, folder: CacheFolder, objects: ObjectStore, journal: Journal) {
    const pool = new ProverPool({ jobs: settings.jobs, deadlineMs: DEADLINE_MS[settings.effort] });
    const ledger = new Ledger(journal, VERSIONS.prover);
    const remote = settings.remote && new RemoteCache(settings.remote, ledger, folder.keyring);
    this.means = { settings, folder, objects, targets: new Targets(objects), ledger, pool, remote };
  }

  run(inputs: Inputs, options: BuildOptions): Promise<Build> {
    const { signal } = options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => reject(signal!.reason);
      signal?.addEventListener('abort', abort);
      void new Run(this.means, inputs, options)
        .complete()
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', abort));
    });
  }

  close(): Promise<void> {
    return this.means.pool.close();
  }
}
