import { print } from '../formula/printer.js';
import type { Sequent } from '../formula/sequent.js';
import type { Phase } from './phases.js';
import { reduce } from './reduce.js';
import type { Proof, Verdict } from './verdict.js';

export interface ProverOptions {
  readonly solvers: readonly ('z3' | 'cvc5')[];
}

export async function attemptProof(sequent: Sequent, phase: Phase, _options: ProverOptions): Promise<Verdict> {
  const { remaining, finish } = reduce(sequent);
  if (remaining.length === 0) return { status: 'proved', proof: { ...finish([]), stage: phase, recipe: phase } };
  return { status: 'open', remaining: remaining.map(({ goal }) => ({ assumptions: [], goal: print(goal) })) };
}

export async function replayProof(sequent: Sequent, _: unknown, options: ProverOptions): Promise<Proof | undefined> {
  const verdict = await attemptProof(sequent, 'native', options);
  return verdict.status === 'proved' ? verdict.proof : undefined;
}
