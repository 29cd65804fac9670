import { PHASES, type Phase } from '../phases.js';
import type { Ring } from './relevance.js';
import type { NativeSolver } from './solvers/solver.js';

/** One short attempt at a sub-goal. */
export interface Strategy {
  readonly ring: Ring;
  /** The solver's limit, in its own steps. */
  readonly steps: number;
  readonly options: Readonly<Record<string, string | number | boolean>>;
  readonly lemmas?: 'all';
  readonly solver?: NativeSolver;
}

const MATCHING = { 'smt.auto_config': false, 'smt.mbqi': false };
const MODELS = { 'smt.auto_config': false };

/** Recipes name strategies, so only what is written here ever reaches a solver. */
export const STRATEGIES = {
  inner: { ring: 'inner', steps: 30_000, options: MATCHING },
  near: { ring: 'near', steps: 150_000, options: MATCHING },
  'inner models': { ring: 'inner', steps: 100_000, options: MODELS, lemmas: 'all' },
  all: { ring: 'all', steps: 500_000, options: MODELS },
} as const satisfies Record<string, Strategy>;

export type StrategyName = keyof typeof STRATEGIES;

const BY_PHASE: Readonly<Record<Phase, readonly StrategyName[]>> = {
  native: [],
  smt: ['inner', 'near'],
  'smt-wide': ['inner models', 'all'],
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
