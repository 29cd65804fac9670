import type { CacheFolder } from '../cache/folder.js';
import type { Journal } from '../cache/journal.js';
import { Ledger } from '../cache/ledger.js';
import type { ObjectStore } from '../cache/objects.js';
import type { Settings } from '../config/workspace.js';
import type { Problem } from '../model/problem.js';
import type { Build } from './build.js';
import { checkStep } from './check-step.js';
import { ComponentNode } from './component-node.js';
import { generateStep } from './generate-step.js';
import type { Inputs } from './inputs.js';
import type { BuildOptions } from './options.js';
import { ProverPool } from './pool.js';
import { ProveStep, type ProvingMeans } from './prove-step.js';
import { fileProblem, readStep } from './read-step.js';
import type { BuildResult } from './result.js';
import { rodinStep } from './rodin-step.js';
import { NoModelError, Selection, selectProjects } from './selection.js';
import { Steps } from './steps.js';
import { Targets } from './targets.js';
import { vacuityWarnings } from './vacuity.js';
import { VERSIONS } from './versions.js';

const DEADLINE_MS = { quick: 60_000, default: 120_000, thorough: 600_000 };

/** What lasts from one build to the next. */
interface Means extends ProvingMeans {
  readonly folder: CacheFolder;
  readonly objects: ObjectStore;
  readonly targets: Targets;
}

export class Pipeline {
  private readonly means: Means;

  constructor(settings: Settings, folder: CacheFolder, objects: ObjectStore, journal: Journal) {
    const pool = new ProverPool({ jobs: settings.jobs, deadlineMs: DEADLINE_MS[settings.effort] });
    const ledger = new Ledger(journal, VERSIONS.prover);
    this.means = { settings, folder, objects, targets: new Targets(objects), ledger, pool };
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

/** One build: read, check, generate, prove. */
class Run {
  private readonly steps: Steps;
  private readonly upTo: NonNullable<BuildOptions['upTo']>;
  private components: ComponentNode[] = [];
  private problems: readonly Problem[] = [];
  private isRepeatable = true;

  constructor(
    private readonly means: Means,
    private readonly inputs: Inputs,
    private readonly options: BuildOptions,
  ) {
    this.steps = new Steps(means.targets, means.objects);
    this.upTo = options.upTo ?? 'prove';
  }

  async complete(): Promise<Build> {
    await this.check();
    await this.announce('checked');
    if (this.upTo !== 'check') this.generate();
    this.steps.saveHistory();
    await this.announce('generated');
    if (this.upTo === 'prove') await this.prove();
    this.reportCacheFailure();
    this.means.targets.age();

    const { components, isRepeatable } = this;
    const proved = this.upTo === 'prove' ? components.flatMap(({ obligations }) => obligations) : [];
    const targetCount = components.length * (this.upTo === 'check' ? 1 : 2) + proved.length;
    return {
      result: this.snapshot(),
      components,
      isRepeatable,
      isFinal: proved.every(({ proof }) => proof),
      targetCount,
    };
  }

  private async check(): Promise<void> {
    for (const project of selectProjects(this.inputs.paths, this.means.settings.projects)) {
      const { components, problems } = await readStep(this.means.targets, this.inputs, project);
      const nodes = new Map<string, ComponentNode>();
      for (const { source, dependencies: names } of components) {
        const dependencies = names.map((name) => nodes.get(name)!);
        const node = new ComponentNode(source, dependencies, checkStep(this.steps, source, dependencies));
        nodes.set(node.name, node);
        this.components.push(node);
      }
      this.report(problems);
      this.report([...nodes.values()].flatMap((node) => node.checkOutput.findings.map((found) => node.problem(found))));
    }
    const isBroken = this.problems.some(({ severity }) => severity === 'error');
    if (this.components.length === 0 && !isBroken) throw new NoModelError();
  }

  private generate(): void {
    const selection = new Selection(this.options.only);
    this.components = this.components.filter((component) => {
      const named = { project: component.source.project, name: component.name };
      if (!selection.mayReach(named)) return false;
      const isWhole = selection.includes(named);
      component.obligations = generateStep(this.steps, component, this.means.settings.deadlock).filter(
        ({ summary }) => selection.includes(named, summary.name) || isWhole,
      );
      for (const obligation of component.obligations) obligation.pending = this.upTo === 'prove';
      return isWhole || component.obligations.length > 0;
    });
    selection.requireMatches();
  }

  private async prove(): Promise<void> {
    const { first = [], signal, onUpdate } = this.options;
    const urgency = ({ source }: ComponentNode): number => Number(first.includes(source.file));
    const obligations = this.components.toSorted((a, b) => urgency(b) - urgency(a)).flatMap((node) => node.obligations);
    this.means.ledger.refresh();
    const step = new ProveStep(this.means, this.steps, this.options, () =>
      onUpdate?.('proving', () => this.snapshot()),
    );
    await step.run(obligations);
    signal?.throwIfAborted();
    this.isRepeatable &&= step.isRepeatable;
    this.report(step.problems);
    this.report(vacuityWarnings(obligations));
    for (const component of this.means.settings.rodinProofs ? this.components : []) {
      this.report(await rodinStep(this.means.targets, this.inputs, component));
    }
    for (const obligation of obligations) obligation.pending = false;
  }

  private reportCacheFailure(): void {
    const { folder } = this.means;
    if (folder.writeFailure === undefined) return;
    const message = `the cache cannot be written, so this work will be done again: ${folder.writeFailure}`;
    this.report([fileProblem(folder.root, 'warning', 'cache-unwritable', message)]);
    this.isRepeatable = false;
    folder.writeFailure = undefined;
  }

  private report(problems: readonly Problem[]): void {
    if (problems.length > 0) this.problems = this.problems.concat(problems);
  }

  /** Gives the listener's messages a turn to leave, and a newer edit a turn to cancel this build. */
  private async announce(step: 'checked' | 'generated'): Promise<void> {
    const { onUpdate, signal } = this.options;
    signal?.throwIfAborted();
    if (!onUpdate) return;
    onUpdate(step, () => this.snapshot());
    await new Promise((resolve) => setImmediate(resolve));
    signal?.throwIfAborted();
  }

  private snapshot(): BuildResult {
    return {
      components: this.components.map((component) => component.result()),
      problems: this.problems.toSorted(byPlace),
      proving: this.upTo === 'prove',
      work: { ...this.steps.work },
      explanations: [...this.steps.explanations],
    };
  }
}

function byPlace(a: Problem, b: Problem): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
