import { FALSITY, make } from '../../formula/construct.js';
import { digestOfData } from '../../formula/data-digest.js';
import type { Formula } from '../../formula/formula.js';
import type { Sequent } from '../../formula/sequent.js';
import { unsatisfiable, type Theorem } from '../kernel.js';
import { assertions } from './encoding/script.js';
import { lemmasFor } from './lemmas/instances.js';
import { withWitnesses } from './witnesses.js';
import { relevantHypotheses } from './relevance.js';
import { runBuiltIn } from './solvers/built-in.js';
import { runNative } from './solvers/native.js';
import { CHECK, readAnswer, type Answer } from './solvers/solver.js';
import type { Strategy } from './strategies.js';

const BACKSTOP_MS = 20_000;
const ANSWERS_KEPT = 50_000;

/** A later phase asks again what an earlier one asked, and obligations share sub-goals. */
const answers = new Map<string, Answer>();

/** The script of one attempt, and the hypotheses that it names `p0`, `p1` and so on. The negated goal comes last. */
export function scriptFor(sequent: Sequent, strategy: Strategy): { script: string; hypotheses: readonly Formula[] } {
  const hypotheses = relevantHypotheses(sequent, strategy.ring);
  const goal = withWitnesses(sequent.goal, hypotheses);
  const context = [...hypotheses, goal];
  const seeds = strategy.lemmas === 'all' ? context.toReversed() : [goal];
  const lemmas = lemmasFor(seeds, context, strategy.lemmas === 'all' ? 6 : 4, strategy.lemmas === 'all' ? 200 : 80);
  const options = Object.entries({ 'produce-unsat-cores': true, ...strategy.options, rlimit: strategy.steps });
  const lines = [
    ...options.map(([name, value]) => `(set-option :${name} ${value})`),
    '(push 1)',
    assertions([...hypotheses, make('not', goal)], lemmas),
    CHECK,
  ];
  return { script: `${lines.join('\n')}\n`, hypotheses };
}

/** One run of one solver. The theorem rests on the unsat core alone, and concludes `⊥` if the goal is not in it. */
export async function solve(sequent: Sequent, strategy: Strategy): Promise<Theorem | 'failed' | 'interrupted'> {
  const { script, hypotheses } = scriptFor(sequent, strategy);
  const answer = await ask(script, strategy);
  if (answer.status !== 'unsat') return answer.status === 'interrupted' ? 'interrupted' : 'failed';
  const used = answer.core.flatMap((i) => hypotheses[i] ?? []);
  return unsatisfiable(used, answer.core.includes(hypotheses.length) ? sequent.goal : FALSITY);
}

async function ask(script: string, { solver }: Strategy): Promise<Answer> {
  const key = `${solver} ${digestOfData(script)}`;
  const known = answers.get(key);
  if (known) return known;
  const output = await (solver ? runNative(solver, script, BACKSTOP_MS) : runBuiltIn(script, BACKSTOP_MS));
  if (output === undefined) return { status: 'interrupted' };
  if (answers.size >= ANSWERS_KEPT) answers.clear();
  const answer = readAnswer(output);
  answers.set(key, answer);
  return answer;
}
