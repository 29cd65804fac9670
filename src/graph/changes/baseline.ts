import { joinPath } from '../../model/file-names.js';
import type { FileSource } from '../../model/file-source.js';
import type { Location, Problem } from '../../model/problem.js';
import { UserError } from '../../model/user-error.js';
import { compare, fullName, obligationsOf, type Comparison, type OwnedObligation } from './comparison.js';
import type { Engine } from '../engine.js';
import type { BuildOptions } from '../options.js';
import { countsAsClosed, objectionsTo, type Objections } from './ratchet.js';
import { WHOLE_BUILD, isClosed, noWork, succeeded, type BuildResult, type Explanation, type Work } from '../result.js';

/** One folder at two revisions, with the engine that has its settings and its cache. */
export interface Change {
  /** Goes before the paths in its results. */
  readonly folder: string;
  readonly engine: Engine;
  readonly base: FileSource;
  readonly head: FileSource;
}

export interface Judgement {
  /** The later revision. Its `work` includes what the earlier one took. */
  readonly result: BuildResult;
  readonly objections: Objections;
}

/**
 * Applies each folder's policy. The folders are compared as one, so that a project may move between them.
 * Of the base, only the counterparts of what is not closed now are proved; if all is well now, it is not even read.
 */
export async function judge(changes: readonly Change[], options: BuildOptions): Promise<Judgement> {
  const { upTo, onProgress, signal } = options;
  const forBase = { onProgress, signal, isRevision: true };
  const builds = new Builds(changes);
  let head = await builds.each(({ engine, head }) => engine.build(head, options));
  const isStrict = changes.every(({ engine }) => engine.settings.gate.policy === 'strict');
  const isFlawless = succeeded(head) && (!head.proving || obligationsOf(head).every((each) => builds.isClosed(each)));
  let base = joined([]);
  if (!isFlawless && !isStrict) {
    base = await builds.each(({ engine, base }) => engine.build(base, { ...forBase, upTo: 'generate' }));
  }
  const wanted = compare(base, head).obligations.flatMap(({ before, after }) =>
    upTo !== 'generate' && before && after && !builds.isClosed(after) ? before : [],
  );
  if (wanted.length > 0) {
    const proved = await builds.each((change) => {
      const own = wanted.filter(({ component }) => builds.changeOf(component.file) === change);
      const only = own.map((each) => fullName(each).slice(joinPath(change.folder, '').length));
      return only.length > 0 ? change.engine.build(change.base, { ...forBase, only }) : undefined;
    });
    base = withVerdictsOf(proved, base);
    // A proof found for the base may serve the head too, and neither side may know more than the other.
    if (proved.work.proverRuns + proved.work.replays > 0) {
      head = await builds.each(({ engine, head }) => engine.build(head, { ...options, retry: false }));
    }
  }
  requireAnswers(head, base);
  requireAnswers(base, head);
  const comparison = compare(base, head);
  const objections = builds.objectionsTo(head.proving ? comparison : { ...comparison, obligations: [] });
  return { result: { ...head, work: builds.work, explanations: builds.explanations }, objections };
}

/** The builds of several folders, seen as one. */
class Builds {
  readonly work: Work = noWork();
  readonly explanations: Explanation[] = [];
  /** By the files that their results name. */
  private readonly owners = new Map<string, Change>();

  constructor(private readonly changes: readonly Change[]) {}

  async each(build: (change: Change) => Promise<BuildResult> | undefined): Promise<BuildResult> {
    const results: BuildResult[] = [];
    for (const change of this.changes) {
      const built = await build(change);
      if (!built) continue;
      const result = within(change.folder, built);
      for (const { file } of [...result.components, ...result.problems]) this.owners.set(file, change);
      results.push(result);
    }
    const result = joined(results);
    addWork(this.work, result.work);
    for (const explanation of result.explanations) this.explanations.push(explanation);
    return result;
  }

  changeOf(file: string): Change {
    return this.owners.get(file)!;
  }

  isClosed(obligation: OwnedObligation): boolean {
    return countsAsClosed(obligation, this.changeOf(obligation.component.file).engine.settings.gate);
  }

  objectionsTo(comparison: Comparison): Objections {
    const shares = this.changes.map((change) => {
      const { errors, obligations, incomplete } = objectionsTo(comparison, change.engine.settings.gate);
      const isOwn = ({ file }: { readonly file: string }): boolean => this.changeOf(file) === change;
      return {
        errors: errors.filter(isOwn),
        obligations: obligations.filter(({ obligation }) => isOwn(obligation.component)),
        incomplete: incomplete.filter(isOwn),
      };
    });
    return {
      errors: shares.flatMap(({ errors }) => errors),
      obligations: shares.flatMap(({ obligations }) => obligations),
      incomplete: shares.flatMap(({ incomplete }) => incomplete),
    };
  }
}

function isProverFailure({ code }: Problem): boolean {
  return code === 'prover-failed';
}

/** A prover that crashed on both sides would make anything look as open as ever. Only an unchanged sequent surely is. */
function requireAnswers(side: BuildResult, other: BuildResult): void {
  for (const { message } of side.problems.filter(isProverFailure)) {
    const unchanged = new Set(obligationsOf(other).map(({ sequentDigest }) => sequentDigest));
    const isInDoubt = (each: OwnedObligation): boolean =>
      message.includes(each.name) && !isClosed(each) && !unchanged.has(each.sequentDigest);
    if (obligationsOf(side).some(isInDoubt)) throw new UserError(message, 'so this change cannot be judged');
  }
}

function withVerdictsOf(proved: BuildResult, whole: BuildResult): BuildResult {
  const verdicts = new Map(obligationsOf(proved).map((obligation) => [fullName(obligation), obligation]));
  const components = whole.components.map((component) => ({
    ...component,
    obligations: component.obligations.map((each) => verdicts.get(fullName({ ...each, component })) ?? each),
  }));
  return { ...whole, components, problems: [...whole.problems, ...proved.problems.filter(isProverFailure)] };
}

function joined(results: readonly BuildResult[]): BuildResult {
  const work = noWork();
  for (const result of results) addWork(work, result.work);
  return {
    components: results.flatMap(({ components }) => components),
    problems: results.flatMap(({ problems }) => problems),
    proving: results.every(({ proving }) => proving),
    work,
    explanations: results.flatMap(({ explanations }) => explanations),
  };
}

function addWork(sum: Work, work: Work): void {
  for (const key of Object.keys(sum) as (keyof Work)[]) sum[key] += work[key];
}

/** A folder's result as seen from above it. */
function within(folder: string, result: BuildResult): BuildResult {
  if (folder === '') return result;
  const moved = (path: string): string => (path === '' || path === WHOLE_BUILD ? folder : `${folder}/${path}`);
  const placed = <Item extends Pick<Location, 'file'>>(item: Item): Item => ({ ...item, file: moved(item.file) });
  const components = result.components.map((component) => ({
    ...placed(component),
    project: moved(component.project),
    obligations: component.obligations.map((obligation) => ({
      ...obligation,
      location: placed(obligation.location),
      sources: obligation.sources?.map((source) => ({ ...source, location: placed(source.location) })),
    })),
  }));
  return { ...result, components, problems: result.problems.map(placed) };
}
