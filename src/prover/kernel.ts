import { FALSITY, make } from '../formula/construct.js';
import { equal, isPredicate, type Formula, type Identifier } from '../formula/formula.js';
import { isWholeSet } from '../formula/construct.js';
import { freeIdentifiers } from '../formula/identifiers.js';
import type { Sequent } from '../formula/sequent.js';
import { instantiate } from '../formula/substitution.js';
import { areContradictory, type Claim } from './trusted/propositions.js';

const KEY = Symbol('kernel');

export class Theorem {
  readonly #isGenuine = true;
  constructor(
    key: typeof KEY,
    readonly assumptions: readonly Formula[],
    readonly conclusion: Formula,
  ) {
    check(key === KEY && isPredicate(conclusion) && conclusion.reach === 0, 'theorem');
  }
  static isGenuine(theorem: Theorem): boolean {
    return #isGenuine in theorem && theorem.#isGenuine;
  }
}

function check(condition: boolean, step: string): asserts condition {
  if (!condition) throw new Error(`The kernel refused a step: ${step}`);
}

function derive(conclusion: Formula, premises: readonly Theorem[]): Theorem {
  const all: Formula[] = [];
  for (const premise of premises) {
    check(Theorem.isGenuine(premise), 'premise');
    for (const one of premise.assumptions) if (!all.some((other) => equal(one, other))) all.push(one);
  }
  return new Theorem(KEY, all, conclusion);
}

export function assume(predicate: Formula): Theorem {
  return new Theorem(KEY, [predicate], predicate);
}

export function discharge(assumption: Formula, theorem: Theorem): Theorem {
  const rest = theorem.assumptions.filter((other) => !equal(other, assumption));
  return new Theorem(KEY, rest, make('implies', assumption, theorem.conclusion));
}

export function propositional(conclusion: Formula, premises: readonly Theorem[]): Theorem {
  const claims = premises.map((premise): Claim => [premise.conclusion, true]);
  check(areContradictory([[conclusion, false], ...claims]), 'propositional');
  return derive(conclusion, premises);
}

export function generalize(universal: Formula, variables: readonly Identifier[], theorem: Theorem): Theorem {
  const names = new Set(variables.map(({ name }) => name));
  const isFresh = (formula: Formula): boolean => [...names].every((name) => !freeIdentifiers(formula).has(name));
  check(names.size === variables.length && !variables.some(isWholeSet), 'variables');
  check(isFresh(universal) && theorem.assumptions.every(isFresh), 'fresh variables');
  check(universal.op === 'forall' && equal(instantiate(universal, variables)[0]!, theorem.conclusion), 'generalize');
  return derive(universal, [theorem]);
}

/** The one oracle: an SMT solver found the hypotheses and the negated goal unsatisfiable. `goal` may be `⊥`. */
export function unsatisfiable(hypotheses: readonly Formula[], goal: Formula = FALSITY): Theorem {
  return derive(goal, hypotheses.map(assume));
}

/** The indices of the hypotheses that the theorem rests on. Throws unless it proves the sequent. */
export function certify({ hypotheses, goal }: Sequent, theorem: Theorem): number[] {
  check(Theorem.isGenuine(theorem) && equal(theorem.conclusion, goal), 'goal');
  const used = theorem.assumptions.map((one) => hypotheses.findIndex((other) => equal(one, other)));
  check(!used.includes(-1), 'hypotheses');
  return used.sort((a, b) => a - b);
}
