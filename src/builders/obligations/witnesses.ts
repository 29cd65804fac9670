import type { Formula } from '../../formula/formula.js';
import { exists } from '../../formula/substitution.js';
import { wellDefinedness } from '../../formula/well-definedness.js';
import type { CheckedWitness } from '../check/checked.js';
import type { Obligation } from './obligation.js';
import { isTrivial, obligation } from './predicates.js';
import { witnessValue, type Transition } from './transition.js';

/** A witness is well defined. */
export function WWD(step: Transition, witness: CheckedWitness): Obligation[] {
  return witnessObligation('WWD', step, witness, wellDefinedness(witness.predicate));
}

/** Some value satisfies a witness. */
export function WFIS(step: Transition, witness: CheckedWitness): Obligation[] {
  const { subject, predicate } = witness;
  if (predicate.op === 'true' || witnessValue(witness)) return [];
  return witnessObligation('WFIS', step, witness, exists([subject], predicate));
}

function witnessObligation(
  kind: 'WWD' | 'WFIS',
  step: Transition,
  witness: CheckedWitness,
  demand: Formula,
): Obligation[] {
  if (isTrivial(demand)) return [];
  const goal = step.concretely(demand);
  return [
    obligation(kind, [step.name, witness.subject.name], step.withActions(goal), goal, [step.witnessName(witness)]),
  ];
}
