import type { CacheFolder } from '../cache/folder.js';
import type { ObjectStore } from '../cache/objects.js';
import { kindOfFile } from '../model/file-names.js';
import { requireSolvers } from '../config/solvers.js';
import type { Problem } from '../model/problem.js';
import type { Build } from './build.js';
import { checkStep } from './steps/check.js';
import { ComponentNode } from './nodes/component-node.js';
import { generateStep, smokeStep, unknownDeadlockMachines } from './steps/generate.js';
import type { Inputs } from './inputs.js';
import type { BuildOptions } from './options.js';
import { ProveStep, type ProvingMeans } from './steps/prove.js';
import { fileProblem, readStep } from './steps/read.js';
import { WHOLE_BUILD, hasNoModel, type BuildResult } from './result.js';
import { rodinStep } from './steps/rodin.js';
import { ScriptStep } from './steps/script.js';
import { NoModelError, Selection, selectProjects } from './selection.js';
import { Sharing } from './sharing/sharing.js';
import { Steps } from './steps/steps.js';
import type { Targets } from './steps/targets.js';
import { vacuityWarnings } from './steps/vacuity.js';

export interface Means extends ProvingMeans {
  readonly folder: CacheFolder;
  readonly objects: ObjectStore;
  readonly targets: Targets;
}

/** One build: read, check, generate, prove. */
export class Run {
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
    if (this.upTo !== 'check') await this.generate();
    this.steps.saveHistory();
    // Not at the end, which a build never reaches while someone keeps typing.
    this.means.targets.age();
    await this.announce('generated');
    if (this.upTo === 'prove') await this.prove();
    this.reportCacheFailures();

    const { components, isRepeatable } = this;
    const proved = this.upTo === 'prove' ? components.flatMap(({ obligations }) => obligations) : [];
    const targetCount = components.length * (this.upTo === 'check' ? 1 : 2) + proved.length;
    return {
      result: this.snapshot(),
      inputs: this.inputs,
      components,
      isRepeatable,
      isFinal: proved.every(({ proof }) => proof),
      targetCount,
    };
  }

  private async check(): Promise<void> {
    for (const project of selectProjects(this.inputs.paths, this.means.settings.projects, this.options.isRevision)) {
      const { components, problems } = await readStep(this.means.targets, this.inputs, project, () => {
        if (this.upTo === 'prove') this.means.pool.warmUp();
      });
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
    if (!this.options.isRevision && hasNoModel(this.snapshot())) throw new NoModelError();
  }

  private async generate(): Promise<void> {
    this.report(unknownDeadlockMachines(this.components, this.means.settings.deadlock));
    const selection = new Selection(this.options.only);
    const all = this.components;
    this.components = all.filter((component) => {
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
    if (!this.inputs.paths.some((path) => kindOfFile(path) === 'script')) return;
    const { findScripts } = await import('./scripts/find.js');
    this.report(await findScripts(this.inputs, all, selection.isEverything));
  }

  private async prove(): Promise<void> {
    const { means, options } = this;
    const { first = [], signal, onUpdate } = options;
    const urgency = ({ source }: ComponentNode): number => Number(first.includes(source.file));
    requireSolvers(means.settings.solvers);
    means.ledger.refresh();
    const sharing = new Sharing(means, options, this.components);
    const absent = await sharing.gatherShards();
    this.report(absent.problems);
    const components = this.components.toSorted((a, b) => urgency(b) - urgency(a));
    const obligations = components.flatMap((component) => component.obligations);
    const smokeTests = options.smoke ? components.flatMap((component) => smokeStep(means.targets, component)) : [];

    const present = obligations.filter((obligation) => !absent.obligations.has(obligation));
    const scripts = new ScriptStep(means, this.steps, options);
    await scripts.run(present);
    const step = new ProveStep(means, this.steps, options, () => onUpdate?.('proving', () => this.snapshot()));
    await step.run([...present.filter(({ manual }) => !manual), ...smokeTests]);
    signal?.throwIfAborted();
    this.isRepeatable &&= step.isRepeatable && scripts.isRepeatable;
    this.report(step.problems);
    this.report(vacuityWarnings(obligations, smokeTests));
    for (const component of means.settings.rodinProofs ? this.components : []) {
      this.report(await rodinStep(means.targets, this.inputs, component));
    }
    scripts.finish(present);
    this.report(scripts.problems);
    for (const obligation of obligations) obligation.pending = false;
    await sharing.publish([...obligations, ...smokeTests]);
  }

  private reportCacheFailures(): void {
    const { folder, remote } = this.means;
    const warn = (code: string, message: string): void => {
      this.report([fileProblem(WHOLE_BUILD, 'warning', code, message)]);
      this.isRepeatable = false;
    };
    if (folder.writeFailure) warn('cache-unwritable', folder.writeFailure);
    if (remote?.failure) warn('remote-cache-unavailable', `the remote cache is left out: ${remote.failure}`);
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
    const { shard } = this.options;
    return {
      components: this.components.map((component) => component.result()),
      problems: this.problems.toSorted(byPlace),
      proving: this.upTo === 'prove',
      ...(shard && { shard: `${shard.index}/${shard.count}` }),
      work: { ...this.steps.work },
      explanations: [...this.steps.explanations],
    };
  }
}

function byPlace(a: Problem, b: Problem): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
