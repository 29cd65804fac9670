// Checks claims against the evaluator on seeded random values. Each check gives `meaningful`, the number of instances
// that put the claim to the test, and `counterexample`, a description of the first that broke it.
import { withBudget } from '../../src/formula/evaluator/budget.js';
import { evaluate } from '../../src/formula/evaluator/evaluate.js';
import { areEqual } from '../../src/formula/evaluator/sets.js';
import { Random, describeInterpretation, identifiersOf, randomInterpretation, randomValue } from './random-values.js';

const STEPS = 3000;
const RETRIES = 12;

/** Redraws the identifiers of each hypothesis until it holds, since random values seldom satisfy several at once. */
function satisfying(random, hypotheses, formulas) {
  const interpretation = randomInterpretation(random, formulas);
  const { values, carriers } = interpretation;
  const holds = (hypothesis) => evaluate(hypothesis, interpretation, STEPS) === true;
  const settled = new Set();
  for (const hypothesis of hypotheses) {
    const all = identifiersOf([hypothesis]);
    const fresh = all.filter(({ name }) => !settled.has(name));
    for (let tries = 0; !holds(hypothesis); tries++) {
      if (tries === RETRIES || all.length === 0) return undefined;
      const { name, type } = random.pick(fresh.length > 0 && tries < RETRIES / 2 ? fresh : all);
      const sides = hypothesis.op === 'equal' && tries === 0 ? hypothesis.args : [];
      const defined = sides.findIndex((side) => side.op === 'identifier' && values.has(side.name));
      const value =
        defined < 0
          ? 'unknown'
          : withBudget(STEPS, () => listable(evaluate(sides[1 - defined], interpretation, STEPS)));
      if (typeof value === 'string') values.set(name, randomValue(random, type, carriers));
      else values.set(sides[defined].name, value);
    }
    for (const { name } of all) settled.add(name);
  }
  return hypotheses.every(holds) ? interpretation : undefined;
}

function listable(value) {
  return typeof value === 'object' && !value.items && !value.ranges ? 'unknown' : value;
}

function check(hypotheses, claims, { seed = 1, instances = 100 }, judge) {
  const random = new Random(seed);
  const formulas = [...hypotheses, ...claims];
  let meaningful = 0;
  for (let i = 0; i < instances; i++) {
    const interpretation = satisfying(random, hypotheses, formulas);
    const verdict = interpretation && judge((claim) => evaluate(claim, interpretation, STEPS));
    if (verdict === undefined) continue;
    meaningful++;
    if (verdict !== true)
      return { meaningful, counterexample: `${verdict} when ${describeInterpretation(interpretation, formulas)}` };
  }
  return { meaningful, counterexample: undefined };
}

/** Where the hypotheses are true and the goal is well defined, the goal must be true. */
export function checkSequent({ hypotheses, goal }, options = {}) {
  return check(hypotheses, [goal], options, (valueOf) => {
    const truth = valueOf(goal);
    return typeof truth === 'string' ? undefined : truth || 'the goal is false';
  });
}

/** Where `options.hypotheses` are true and `before` is well defined, `after` must be well defined and the same. */
export function checkEquivalence(before, after, options = {}) {
  return check(options.hypotheses ?? [], [before, after], options, (valueOf) => {
    const left = valueOf(before);
    if (typeof left === 'string') return undefined;
    const right = valueOf(after);
    if (typeof right === 'string') return right === 'unknown' ? undefined : 'well-definedness is lost';
    const same = withBudget(STEPS, () => areEqual(left, right));
    return typeof same === 'string' ? undefined : same || 'the two sides differ';
  });
}
