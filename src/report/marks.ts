import { isComplete, type Author, type BuildResult, type Status } from '../graph/result.js';

/** A verdict together with whose word it is, from the best to the worst. */
export const VERDICT_MARKS = ['auto', 'script', 'rodin', 'reviewed', 'open', 'refuted'] as const;
export type VerdictMark = (typeof VERDICT_MARKS)[number];

/** What stands beside an obligation, an element, a component or a whole build. */
export type Mark = VerdictMark | 'incomplete' | 'none';

export function markOf({ status, by }: { readonly status: Status; readonly by?: Author }): VerdictMark {
  return status === 'proved' ? (by ?? 'auto') : status;
}

/** A group is only as good as its worst member, and no better than incomplete if members may be missing. */
export function worstMark(marks: readonly VerdictMark[], incomplete = false): Mark {
  const worst = VERDICT_MARKS.findLast((mark) => marks.includes(mark)) ?? 'none';
  return incomplete && worst !== 'refuted' ? 'incomplete' : worst;
}

export function overallMark(result: BuildResult): Mark {
  const marks = result.components.flatMap(({ obligations }) => obligations.map(markOf));
  return worstMark(marks, !isComplete(result));
}

export function isProved(mark: Mark): boolean {
  return mark === 'auto' || mark === 'script' || mark === 'rodin';
}

export function fallsShort(mark: Mark): boolean {
  return mark === 'open' || mark === 'refuted';
}
