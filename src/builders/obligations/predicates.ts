import { isWholeSet } from '../../formula/construct.js';
import type { Formula } from '../../formula/formula.js';
import { wellDefinedness } from '../../formula/well-definedness.js';
import type { CheckedPredicate } from '../check/checked.js';
import type { Chain, Fact } from './hypotheses.js';
import type { ElementName, Obligation, ObligationKind } from './obligation.js';

/** Its name is the path and then the kind, as in `evt/inv1/INV`. */
export function obligation(
  kind: ObligationKind,
  path: readonly string[],
  hypotheses: Chain,
  goal: Formula,
  sources: readonly ElementName[],
): Obligation {
  return { name: [...path, kind].join('/'), kind, goal, hypotheses, sources };
}

/** Rodin makes no obligation of what holds by typing alone. */
export function isTrivial({ op, args }: Formula): boolean {
  return op === 'true' || ((op === 'in' || op === 'subset') && isWholeSet(args[1]!));
}

export function unlessTrivial(candidate: Obligation): Obligation[] {
  return isTrivial(candidate.goal) ? [] : [candidate];
}

/** An axiom, invariant or guard, with what it may assume. */
export interface Step extends Fact, CheckedPredicate {
  readonly previous: Chain;
}

/** Each predicate assumes those before it. The last step is the chain of them all. */
export function inSequence(start: Chain, facts: readonly (Fact & CheckedPredicate)[]): Step[] {
  const steps: Step[] = [];
  for (const fact of facts) steps.push({ ...fact, previous: steps.at(-1) ?? start });
  return steps;
}

export function WD({ label, predicate, previous, source }: Step, path: readonly string[] = []): Obligation[] {
  return unlessTrivial(obligation('WD', [...path, label], previous, wellDefinedness(predicate), [source]));
}

export function THM({ label, predicate, theorem, previous, source }: Step, path: readonly string[] = []): Obligation[] {
  return theorem ? unlessTrivial(obligation('THM', [...path, label], previous, predicate, [source])) : [];
}
