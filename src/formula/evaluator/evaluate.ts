import type { Formula } from '../formula.js';
import { wellDefinedness } from '../well-definedness.js';
import { withBudget, type Answer } from './budget.js';
import { Evaluator, type Interpretation } from './evaluator.js';
import { isTotal } from './scope.js';
import type { Value } from './value.js';

const DEFAULT_STEPS = 20_000;

/**
 * The value of a formula, which for a predicate is `true` or `false`. The answer is exact: where the steps run out, or
 * an infinite set cannot be decided, it is `'unknown'`.
 */
export function evaluate(formula: Formula, interpretation: Interpretation, steps = DEFAULT_STEPS): Answer<Value> {
  const answer = withBudget(steps, () => new Evaluator(interpretation).value(formula));
  if (answer !== 'unknown' || isTotal(formula)) return answer;
  // Under a binder over an infinite set, well-definedness cannot be seen case by case, but its condition may be decided.
  const trusting = new Evaluator(interpretation, true);
  const isDefined = withBudget(steps, () => trusting.truth(wellDefinedness(formula)));
  if (isDefined !== true) return isDefined === false ? 'ill-defined' : 'unknown';
  const value = withBudget(steps, () => trusting.value(formula));
  return value === 'ill-defined' ? 'unknown' : value;
}
