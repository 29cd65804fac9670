import type { Entry, FailureEntry, ProofEntry } from '../../cache/entries.js';
import type { Ledger } from '../../cache/ledger.js';
import type { Settings } from '../../config/workspace.js';
import { digestOfData } from '../../formula/data-digest.js';
import { groupBy } from '../../model/group-by.js';
import type { Problem } from '../../model/problem.js';
import { phasesFor, type Phase } from '../../prover/phases.js';
import type { ObligationNode } from '../nodes/obligation-node.js';
import type { BuildOptions } from '../options.js';
import { WorkerFailure, type ProverPool } from '../workers/pool.js';
import type { RemoteCache } from '../sharing/remote-cache.js';
import type { Steps } from './steps.js';
import type { Answer, Request } from '../workers/tasks.js';
import { VERSIONS } from '../versions.js';

/** Native reasoning takes about as long as a message to a worker, so its requests travel together. */
const BATCH_SIZE = 24;
const RECIPES_TRIED = 3;

/** Obligations with equal sequents, which are proved once. */
type Twins = readonly [ObligationNode, ...ObligationNode[]];

/** A request, with the name under which its failure is remembered. */
interface Job {
  readonly twins: Twins;
  readonly request: Request;
  readonly attempt: string;
}

export interface ProvingMeans {
  readonly settings: Settings;
  readonly ledger: Ledger;
  readonly pool: ProverPool;
  readonly remote: RemoteCache | undefined;
}

/** Settles obligations by the cheapest means first: filed proofs, then replays, then each phase of the search. */
export class ProveStep {
  readonly problems: Problem[] = [];
  isRepeatable = true;
  private readonly worked = new Set<Twins>();
  private readonly searched = new Set<Twins>();
  private progress = { phase: '', done: 0, total: 0 };

  constructor(
    private readonly means: ProvingMeans,
    private readonly steps: Steps,
    private readonly options: BuildOptions,
    private readonly onVerdicts: () => void,
  ) {}

  async run(obligations: readonly ObligationNode[]): Promise<void> {
    const all: Twins[] = [...groupBy(obligations, ({ summary }) => summary.sequentDigest).values()];
    let open = all.filter((twins) => !this.adoptProof(twins));
    this.onVerdicts();
    const phases = phasesFor(this.means.settings.effort);
    if (this.means.remote && open.some((twins) => !this.knownFailure(twins, phases[0]!))) {
      await this.means.remote.fetchOnce();
      open = this.stillOpen(open);
    }
    for (let round = 0; round < RECIPES_TRIED; round++) {
      const jobs = open.flatMap((twins) => this.nextReplay(twins) ?? []);
      await this.inBatches('replay', jobs);
      open = this.stillOpen(open);
    }
    for (const [index, phase] of phases.entries()) {
      const jobs = open.flatMap((twins) => this.search(twins, phase) ?? []);
      await (index === 0 ? this.inBatches(phase, jobs) : this.goalByGoal(phase, jobs));
      open = this.stillOpen(open);
    }
    for (const twins of all) if (!this.worked.has(twins)) this.steps.work.cacheHits += twins.length;
  }

  private stillOpen(all: readonly Twins[]): Twins[] {
    return all.filter((twins) => twins[0].isOpen && !this.adoptProof(twins));
  }

  private adoptProof(twins: Twins): boolean {
    const [first] = twins;
    const proof = this.means.ledger.proofsOf(first.summary.goalDigest).find((entry) => first.positionsFor(entry));
    for (const twin of twins) twin.proof = proof;
    return proof !== undefined;
  }

  private nextReplay(twins: Twins): Job | undefined {
    const [first] = twins;
    const { goalDigest, sequentDigest } = first.summary;
    for (const recipe of this.means.ledger.recipesFor(goalDigest)) {
      const positions = first.positionsFor(recipe);
      if (!positions) continue;
      const attempt = this.attemptName(`replay ${digestOfData(recipe.detail)} ${recipe.used.join()}`);
      if (this.means.ledger.failureOf(sequentDigest, attempt)) continue;
      return { twins, attempt, request: { kind: 'replay', index: first.index, positions, detail: recipe.detail } };
    }
    return undefined;
  }

  private search(twins: Twins, phase: Phase): Job | undefined {
    const attempt = this.attemptName(phase);
    const known = this.knownFailure(twins, phase);
    if (!known) return { twins, attempt, request: { kind: 'search', index: twins[0].index, phase } };
    recordFailure(twins, known.verdict);
    return undefined;
  }

  private knownFailure([{ summary }]: Twins, phase: Phase): FailureEntry | undefined {
    return this.options.retry ? undefined : this.means.ledger.failureOf(summary.sequentDigest, this.attemptName(phase));
  }

  private attemptName(what: string): string {
    return [what, ...this.means.settings.solvers].join(' ');
  }

  private async inBatches(phase: string, jobs: readonly Job[]): Promise<void> {
    this.progress = { phase, done: 0, total: jobs.length };
    const batches = [...groupBy(jobs, ({ twins }) => twins[0].set.pack.key).values()].flatMap((group) =>
      Array.from({ length: Math.ceil(group.length / BATCH_SIZE) }, (_, i) =>
        group.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE),
      ),
    );
    await Promise.all(batches.map((batch) => this.perform(batch)));
  }

  /** Jobs with one goal take turns, since the proof of one often serves the next. No verdict depends on timing. */
  private async goalByGoal(phase: string, jobs: readonly Job[]): Promise<void> {
    this.progress = { phase, done: 0, total: jobs.length };
    const takeTurns = async (group: readonly Job[]): Promise<void> => {
      for (const job of group) {
        if (this.adoptProof(job.twins)) this.advance([job]);
        else await this.perform([job]);
      }
    };
    await Promise.all([...groupBy(jobs, ({ twins }) => twins[0].summary.goalDigest).values()].map(takeTurns));
  }

  private async perform(jobs: readonly Job[], isSecondTry = false): Promise<void> {
    const { set } = jobs[0]!.twins[0];
    const options = { solvers: this.means.settings.solvers };
    const requests = jobs.map(({ request }) => request);
    for (const job of jobs) this.account(job);
    try {
      const task = { packKey: set.pack.key, formulas: set.sharedFormulas, options, requests };
      const answers = await this.means.pool.run(task, this.options.signal);
      this.means.ledger.file(jobs.flatMap((job, i) => this.take(job, answers[i]!) ?? []));
    } catch (error) {
      if (!(error instanceof WorkerFailure)) throw error;
      // Alone on a fresh worker, each job shows whether it was the cause.
      if (!isSecondTry) return void (await Promise.all(jobs.map((job) => this.perform([job], true))));
      this.reportCrash(jobs[0]!, error);
    }
    this.advance(jobs);
  }

  private take({ twins, attempt, request }: Job, answer: Answer): Entry | undefined {
    const { goalDigest, sequentDigest } = twins[0].summary;
    if (answer.status === 'proved') {
      const { used, stage, vacuous, detail } = answer;
      const proof: ProofEntry = {
        kind: 'proof',
        goal: goalDigest,
        prover: VERSIONS.prover,
        used,
        stage,
        vacuous,
        detail,
      };
      for (const twin of twins) twin.proof = proof;
      return proof;
    }
    if (request.kind === 'search') recordFailure(twins, answer);
    if (answer.status === 'open' && answer.timedOut) {
      this.markCutOff(twins);
      return undefined;
    }
    return { kind: 'failure', sequent: sequentDigest, prover: VERSIONS.prover, attempt, verdict: answer };
  }

  private reportCrash({ twins, request }: Job, error: WorkerFailure): void {
    this.isRepeatable = false;
    if (request.kind === 'replay') return;
    this.markCutOff(twins);
    recordFailure(twins, { status: 'open', remaining: [] });
    const [{ location, summary }] = twins;
    const message = `the prover failed on ${summary.name} in its phase ${request.phase}: ${error.message}`;
    this.problems.push({ severity: 'warning', code: 'prover-failed', message, ...location });
  }

  private markCutOff(twins: Twins): void {
    this.isRepeatable = false;
    for (const twin of twins) twin.cutOff ??= 'search';
  }

  private account({ twins, request }: Job): void {
    const counted = request.kind === 'replay' ? this.worked : this.searched;
    if (counted.has(twins)) return;
    const [first] = twins;
    if (request.kind === 'replay') {
      this.steps.redone('replay', first.qualifiedName, 'its proof comes from another prover or from someone else');
    } else {
      this.steps.redone('prove', first.qualifiedName, this.reasonToSearch(twins));
    }
    counted.add(twins);
    this.worked.add(twins);
  }

  private reasonToSearch(twins: Twins): string {
    const [{ summary, failure }] = twins;
    if (this.worked.has(twins)) return 'its recorded proof did not replay';
    if (failure) return 'the prover has not yet tried this hard';
    if (this.options.retry) return 'it has no proof, and a retry was asked for';
    const hasOthers = this.means.ledger.proofsOf(summary.goalDigest).length > 0;
    return hasOthers ? 'each proof of its goal uses a hypothesis that it lacks' : 'its goal has no proof yet';
  }

  private advance(jobs: readonly Job[]): void {
    if (this.options.signal?.aborted) return;
    for (const { twins } of jobs) this.worked.add(twins);
    this.progress = { ...this.progress, done: this.progress.done + jobs.length };
    this.options.onProgress?.(this.progress);
    this.onVerdicts();
  }
}

/** A later phase adds to what an earlier one found; it does not wipe it out. */
function recordFailure(twins: Twins, verdict: FailureEntry['verdict']): void {
  const earlier = twins[0].failure;
  const merged =
    verdict.status === 'open' && earlier?.status === 'open'
      ? {
          ...earlier,
          ...verdict,
          hint: verdict.hint ?? earlier.hint,
          remaining: verdict.remaining.length > 0 ? verdict.remaining : earlier.remaining,
        }
      : verdict;
  for (const twin of twins) twin.failure = merged;
}
