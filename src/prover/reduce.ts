import { equal, type Formula } from '../formula/formula.js';
import { freeIdentifiers } from '../formula/identifiers.js';
import type { Sequent } from '../formula/sequent.js';
import { open } from '../formula/substitution.js';
import { assume, certify, discharge, generalize, propositional, type Theorem } from './kernel.js';
import type { Proof, ProofOutline } from './verdict.js';

/** A sub-goal, or `⊥`, proved from some of the sub-goal's hypotheses. */
export interface Closed {
  readonly theorem: Theorem;
  readonly outline: ProofOutline;
}

export interface Reduction {
  /** The sub-goals that native reasoning left. The hypotheses of each begin with those of the sequent. */
  readonly remaining: readonly Sequent[];
  /** Takes a proof of each remaining sub-goal, in order, and has the kernel check the whole. */
  finish(closed: readonly Closed[]): Pick<Proof, 'used' | 'outline' | 'vacuous'>;
}

/** Splits the goal, and closes as many of the parts as native reasoning can. */
export function reduce(sequent: Sequent): Reduction {
  const remaining: Sequent[] = [];
  const split = (hypotheses: readonly Formula[], goal: Formula): ((closed: readonly Closed[]) => Theorem) => {
    if (goal.op === 'true') return () => propositional(goal, []);
    if (hypotheses.some((h) => equal(h, goal))) return () => assume(goal);
    if (goal.op === 'and') {
      const parts = goal.args.map((part, i) => split([...hypotheses, ...goal.args.slice(0, i)], part));
      return (closed) =>
        propositional(
          goal,
          parts.map((part, i) => goal.args.slice(0, i).reduce((t, a) => discharge(a, t), part(closed))),
        );
    }
    if (goal.op === 'implies') {
      const part = split([...hypotheses, goal.args[0]!], goal.args[1]!);
      return (closed) => discharge(goal.args[0]!, part(closed));
    }
    if (goal.op === 'forall') {
      const { variables, args } = open(goal, (name) => [goal, ...hypotheses].some((h) => freeIdentifiers(h).has(name)));
      const part = split(hypotheses, args[0]!);
      return (closed) => generalize(goal, variables, part(closed));
    }
    const index = remaining.push({ hypotheses, goal, firstOwn: sequent.firstOwn }) - 1;
    return (closed) => propositional(goal, [closed[index]!.theorem]);
  };
  const build = split(sequent.hypotheses, sequent.goal);
  return {
    remaining,
    finish: (closed) => ({
      used: certify(sequent, build(closed)),
      outline: { rule: 'split', children: closed.map(({ outline }) => outline) },
      vacuous: false,
    }),
  };
}
