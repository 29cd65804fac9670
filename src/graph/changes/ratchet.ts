import type { Settings } from '../../config/workspace.js';
import type { Problem } from '../../model/problem.js';
import type { Comparison, OwnedObligation } from './comparison.js';
import type { ComponentResult, ObligationResult } from '../result.js';

export type Policy = Settings['gate'];

/** `broken` was closed, and `disproved` was open and is now refuted. To a `strict` policy the past does not matter. */
export type Cause = 'new' | 'broken' | 'disproved' | 'strict';

interface Regression {
  readonly cause: Cause;
  readonly obligation: OwnedObligation;
}

/** What a policy does not let pass. */
export interface Objections {
  readonly errors: readonly Problem[];
  readonly obligations: readonly Regression[];
  /** Components of which an old error hides more than it did. */
  readonly incomplete: readonly ComponentResult[];
}

export function countsAsClosed({ status }: ObligationResult, { reviewed = true }: Policy): boolean {
  return status === 'proved' || (status === 'reviewed' && reviewed);
}

export function objectionsTo({ problems, obligations, components }: Comparison, policy: Policy): Objections {
  const isStrict = policy.policy === 'strict';
  const errors = problems.flatMap(({ before, after }) =>
    after?.severity === 'error' && (isStrict || !before) ? after : [],
  );
  const regressions = obligations.flatMap(({ before, after }) => {
    if (!after || countsAsClosed(after, policy)) return [];
    const cause: Cause | undefined = isStrict ? 'strict' : causeOf(before, after, policy);
    return cause ? { cause, obligation: after } : [];
  });
  const incomplete = components.flatMap(({ before, after }) =>
    after?.incomplete && (isStrict || !before?.incomplete || after.leftOut > before.leftOut) ? after : [],
  );
  // A new error explains itself better than the components that it leaves incomplete do.
  return { errors, obligations: regressions, incomplete: errors.length > 0 ? [] : incomplete };
}

export function passes({ errors, obligations, incomplete }: Objections): boolean {
  return errors.length + obligations.length + incomplete.length === 0;
}

function causeOf(before: ObligationResult | undefined, after: ObligationResult, policy: Policy): Cause | undefined {
  if (!before) return 'new';
  if (countsAsClosed(before, policy)) return 'broken';
  return after.status === 'refuted' && before.status !== 'refuted' ? 'disproved' : undefined;
}
