import { make } from '../../formula/construct.js';
import type { Formula } from '../../formula/formula.js';
import type { Sequent } from '../../formula/sequent.js';
import { assumeDefined, type Theorem } from '../kernel.js';
import { assertions } from './encoding/script.js';
import { grounder } from './grounding.js';
import { comparisonsFor } from './lemmas/extensionality.js';
import { lemmasFor } from './lemmas/instances.js';
import { relevantHypotheses } from './relevance.js';
import { CHECK } from './solvers/solver.js';
import type { Strategy } from './strategies.js';
import { withWitnesses } from './witnesses.js';

/** One question for a solver. The script names the premises `p0`, `p1` and so on, and after them the negated goal. */
export interface Query {
  readonly script: string;
  readonly premises: readonly Formula[];
  /** Why the premises hold that are not hypotheses. */
  readonly derivations: readonly Theorem[];
}

const LEMMAS = { few: { depth: 4, limit: 60 }, many: { depth: 6, limit: 150 } };
const definedness = new WeakMap<Formula, Theorem>();

/** `whole` is the sequent that the sub-goal came from: only its formulas are known to be well defined. */
export function queryFor(subGoal: Sequent, whole: Sequent, strategy: Strategy): Query {
  const { ring, isRich, enumerates, grounds } = strategy;
  const hypotheses = relevantHypotheses(subGoal, ring, whole.goal);
  const derivations = isRich ? definednessOf(whole, hypotheses) : [];
  const premises = [...hypotheses, ...derivations.map(({ conclusion }) => conclusion)];
  const goal = withWitnesses(subGoal.goal, hypotheses);
  const asserted = grounds ? premises.map(grounder(subGoal, whole)) : premises;
  const context = [...asserted.slice(0, hypotheses.length), goal];
  const axioms = isRich
    ? [...lemmasFor(context.toReversed(), context, LEMMAS.many), ...comparisonsFor(goal, hypotheses)]
    : lemmasFor([goal], context, LEMMAS.few);
  const lines = [...preamble(strategy), assertions([...asserted, make('not', goal)], axioms, enumerates), CHECK];
  return { script: `${lines.join('\n')}\n`, premises, derivations };
}

function definednessOf(whole: Sequent, chosen: readonly Formula[]): Theorem[] {
  const isChosen = new Set(chosen);
  const defined = whole.hypotheses.filter((one) => isChosen.has(one)).concat(whole.mayBeUndefined ? [] : [whole.goal]);
  return defined.flatMap((formula) => {
    if (!definedness.has(formula)) definedness.set(formula, assumeDefined(formula));
    const theorem = definedness.get(formula)!;
    return theorem.conclusion.op === 'true' ? [] : [theorem];
  });
}

function preamble({ solver, options, steps }: Strategy): string[] {
  const settings = Object.entries({
    'produce-unsat-cores': true,
    ...options,
    [solver === 'cvc5' ? 'rlimit-per' : 'rlimit']: steps,
  });
  // In a scope, Z3 goes straight to its core solver, rather than setting up tactics that take longer than most proofs.
  return [
    ...settings.map(([name, value]) => `(set-option :${name} ${value})`),
    solver === 'cvc5' ? '(set-logic ALL)' : '(push 1)',
  ];
}
