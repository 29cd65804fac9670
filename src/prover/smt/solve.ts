import { FALSITY } from '../../formula/construct.js';
import { digestOfData } from '../../formula/data-digest.js';
import type { Sequent } from '../../formula/sequent.js';
import { cut } from '../derived.js';
import { unsatisfiable, type Theorem } from '../kernel.js';
import { queryFor } from './query.js';
import { runBuiltIn } from './solvers/built-in.js';
import { runNative } from './solvers/native.js';
import { readAnswer, type Answer } from './solvers/solver.js';
import type { Strategy } from './strategies.js';

/** The clock allows far more than the steps take on an idle machine. A step of cvc5 is a larger one. */
const BACKSTOP_MS = 10_000;
const STEPS_PER_MS = { z3: 100, cvc5: 10 };
const ANSWERS_KEPT = 50_000;

/** A later phase asks again what an earlier one asked, and obligations share sub-goals. */
const answers = new Map<string, Answer>();

/** One run of one solver. The theorem rests on the unsat core alone, and concludes `⊥` if the goal is not in it. */
export async function solve(
  subGoal: Sequent,
  whole: Sequent,
  strategy: Strategy,
): Promise<Theorem | 'failed' | 'interrupted'> {
  const { script, premises, derivations } = queryFor(subGoal, whole, strategy);
  const answer = await ask(script, strategy);
  if (answer.status !== 'unsat') return answer.status;
  const used = answer.core.flatMap((i) => premises[i] ?? []);
  const theorem = unsatisfiable(used, answer.core.includes(premises.length) ? subGoal.goal : FALSITY);
  return derivations
    .filter(({ conclusion }) => used.includes(conclusion))
    .reduce((rest, derivation) => cut(derivation, rest), theorem);
}

async function ask(script: string, { solver, steps }: Strategy): Promise<Answer> {
  const key = `${solver} ${digestOfData(script)}`;
  const known = answers.get(key);
  if (known) return known;
  const backstopMs = BACKSTOP_MS + steps / STEPS_PER_MS[solver ?? 'z3'];
  const output = await (solver ? runNative(solver, script, backstopMs) : runBuiltIn(script, backstopMs));
  if (output === undefined) return { status: 'interrupted' };
  if (answers.size >= ANSWERS_KEPT) answers.clear();
  const answer = readAnswer(output);
  answers.set(key, answer);
  return answer;
}
