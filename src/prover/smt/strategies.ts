import { PHASES, type Phase } from '../phases.js';
import type { Ring } from './relevance.js';
import type { NativeSolver } from './solvers/solver.js';

/** One short attempt at a sub-goal. */
export interface Strategy {
  readonly ring: Ring;
  /** The solver's limit, in its own steps. */
  readonly steps: number;
  readonly options: Readonly<Record<string, string | number | boolean>>;
  /** Adds lemmas about the hypotheses too, not only about the goal, and what follows from being well defined. */
  readonly isRich?: boolean;
  /** Also tries quantifiers on every value at hand. */
  readonly enumerates?: boolean;
  /** Replaces each `∀` by a few of its instances. */
  readonly grounds?: boolean;
  readonly solver?: NativeSolver;
}

const MATCHING = { 'smt.auto_config': false, 'smt.mbqi': false, 'smt.qi.eager_threshold': 5 };
const EAGER = { ...MATCHING, 'smt.relevancy': 0, 'smt.qi.eager_threshold': 3 };
const MODELS = { 'smt.auto_config': false };

/** Recipes name strategies, so only what is written here ever reaches a solver. */
export const STRATEGIES = {
  inner: { ring: 'inner', steps: 40_000, options: MATCHING },
  closest: { ring: 'closest', steps: 60_000, options: MODELS, isRich: true },
  near: { ring: 'near', steps: 150_000, options: MATCHING },
  enumeration: { ring: 'inner', steps: 150_000, options: EAGER, enumerates: true, isRich: true },
  models: { ring: 'near', steps: 150_000, options: { ...MODELS, 'smt.ematching': false } },
  all: { ring: 'all', steps: 400_000, options: MODELS },
} as const satisfies Record<string, Strategy>;

export type StrategyName = keyof typeof STRATEGIES;

const BY_PHASE: Readonly<Record<Phase, readonly StrategyName[]>> = {
  native: [],
  smt: ['inner', 'closest', 'near'],
  'smt-wide': ['enumeration', 'models', 'all'],
  'smt-deep': [],
};

/** Those of a phase and of the phases before it, in the order in which to try them. */
export function strategiesUpTo(phase: Phase, solvers: readonly NativeSolver[]): StrategyName[] {
  const names = PHASES.slice(0, PHASES.indexOf(phase) + 1).flatMap((one) => BY_PHASE[one]);
  return names.filter((name) => {
    const { solver }: Strategy = STRATEGIES[name];
    return !solver || solvers.includes(solver);
  });
}
