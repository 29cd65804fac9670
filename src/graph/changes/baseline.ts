import { joinPath } from '../../model/file-names.js';
import { UserError } from '../../model/user-error.js';
import type { BuildOptions } from '../options.js';
import { succeeded, type BuildResult } from '../result.js';
import { compare, fullName, obligationsOf, type Comparison, type OwnedObligation, type Pair } from './comparison.js';
import { FolderBuilds, joined, type Change } from './folder-builds.js';
import { passes, type Objections } from './ratchet.js';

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
  const builds = new FolderBuilds(changes);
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
  const compared = compare(base, head);
  const comparison = head.proving ? compared : { ...compared, obligations: [] };
  requireAnswers(builds, comparison);
  const objections = builds.objectionsTo(comparison);
  return { result: { ...head, work: builds.work, explanations: builds.explanations }, objections };
}

/** What the prover was cut off from looks open, so it could hide a regression, or pass for one. */
function requireAnswers(builds: FolderBuilds, comparison: Comparison): void {
  const isInDoubt = ({ before, after }: Pair<OwnedObligation>): boolean => {
    if (!after || builds.isClosed(after)) return false;
    // The same search of the same sequent is as open as ever. A script may have gone, so it gets no such credit.
    const isAsEver =
      before?.sequentDigest === after.sequentDigest && before.cutOff === 'search' && after.status === 'open';
    return Boolean(before?.cutOff ?? after.cutOff) && !isAsEver;
  };
  const doubtful = comparison.obligations.find(isInDoubt);
  const sure = comparison.obligations.filter((pair) => !isInDoubt(pair));
  if (!doubtful || !passes(builds.objectionsTo({ ...comparison, obligations: sure }))) return;
  const where = doubtful.before?.cutOff ? `${fullName(doubtful.before)} as it was before` : fullName(doubtful.after!);
  const message = `the prover crashed or ran out of time on ${where}, so this change cannot be judged`;
  throw new UserError(message, 'run it again, or close that obligation with a proof or a review');
}

function withVerdictsOf(proved: BuildResult, whole: BuildResult): BuildResult {
  const verdicts = new Map(obligationsOf(proved).map((obligation) => [fullName(obligation), obligation]));
  const components = whole.components.map((component) => ({
    ...component,
    obligations: component.obligations.map((each) => verdicts.get(fullName({ ...each, component })) ?? each),
  }));
  return { ...whole, components };
}
