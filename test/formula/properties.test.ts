import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withBudget } from '../../src/formula/evaluator/budget.js';
import { evaluate } from '../../src/formula/evaluator/evaluate.js';
import { Evaluator } from '../../src/formula/evaluator/evaluator.js';
import { areEqual, isSubset } from '../../src/formula/evaluator/sets.js';
import { listed } from '../../src/formula/evaluator/value.js';
import { equal } from '../../src/formula/formula.js';
import { freeIdentifiers } from '../../src/formula/identifiers.js';
import { OPERATOR_NAMES } from '../../src/formula/operators.js';
import { print, printFaithfully } from '../../src/formula/printer.js';
import { readFormula } from '../../src/formula/read.js';
import { substitute } from '../../src/formula/substitution.js';
import { TableReader, TableWriter } from '../../src/formula/table.js';
import { wellDefinedness } from '../../src/formula/well-definedness.js';
import { valueOf } from '../support/formulas.js';
import { FormulaGenerator } from '../support/random-formulas.js';
import { Random, identifiersOf, randomInterpretation, randomValue } from '../support/random-values.js';

const STEPS = 3000;
const ROUNDS = 12;

/** Runs a check on formulas with each operator at the root. It may return `false` for a case that shows nothing. */
function property(name, check) {
  test(name, () => {
    let meaningful = 0;
    for (let seed = 0; seed < ROUNDS * OPERATOR_NAMES.length; seed++) {
      const generator = new FormulaGenerator(new Random(seed));
      const formula = generator.rootedAt(OPERATOR_NAMES[seed % OPERATOR_NAMES.length], 2 + (seed % 2));
      if (check(formula, generator, print(formula, { types: true })) !== false) meaningful++;
    }
    assert.ok(meaningful > 200, `only ${meaningful} cases were meaningful`);
  });
}

const environmentOf = (formula) => ({ get: (name) => freeIdentifiers(formula).get(name)?.type });

property('printing and then reading gives the same formula', (formula, _, typed) => {
  for (const text of [typed, printFaithfully(formula)]) {
    assert.ok(equal(valueOf(readFormula(text, 'either', environmentOf(formula)), text), formula), text);
  }
});

property('damaged text is read or refused, never thrown at', (formula, { random }, text) => {
  const at = random.below(text.length);
  const damaged = text.slice(0, at) + random.pick(['', ...text]) + text.slice(at + random.below(3));
  const outcome = readFormula(damaged, 'either', environmentOf(formula));
  assert.ok(outcome.ok || outcome.fault.message, damaged);
});

property('a table gives back the formula, with its bound names', (formula, _, text) => {
  const writer = new TableWriter();
  const row = writer.add(formula);
  const back = new TableReader(writer.table).formula(row);
  assert.ok(equal(back, formula) && print(back) === print(formula), text);
});

property('substituting an expression is giving the identifier its value', (formula, generator, text) => {
  const target = generator.random.pick(identifiersOf([formula]));
  if (!target) return false;
  const replacement = generator.formula(target.type, 1);
  const { carriers, values } = randomInterpretation(generator.random, [formula, replacement]);
  const value = evaluate(replacement, { carriers, values }, STEPS);
  if (typeof value === 'string') return false;
  const direct = evaluate(substitute(formula, new Map([[target.name, replacement]])), { carriers, values }, STEPS);
  const indirect = evaluate(formula, { carriers, values: new Map(values).set(target.name, value) }, STEPS);
  if ([direct, indirect].some((answer) => typeof answer === 'string')) return false;
  return assert.notEqual(
    withBudget(STEPS, () => areEqual(direct, indirect)),
    false,
    text,
  );
});

property('the well-definedness condition holds exactly when evaluation succeeds', (formula, { random }, text) => {
  const interpretation = randomInterpretation(random, [formula]);
  const strictly = (part) => withBudget(STEPS, () => new Evaluator(interpretation).value(part));
  const [value, condition] = [strictly(formula), strictly(wellDefinedness(formula))];
  assert.notEqual(condition, 'ill-defined', text);
  return value !== 'unknown' && condition !== 'unknown' && assert.equal(condition, value !== 'ill-defined', text);
});

property('what a lazy set says of membership and size agrees with its members', (formula, { random }, text) => {
  const interpretation = randomInterpretation(random, [formula]);
  const set = formula.type.kind === 'set' ? evaluate(formula, interpretation, STEPS) : 'unknown';
  const listing = typeof set === 'string' ? set : withBudget(STEPS, () => listed(set));
  if (typeof listing === 'string') return false;
  const probe = randomValue(random, formula.type.element, interpretation.carriers, false);
  const agrees = () => set.size() === listing.size() && set.has(probe) === listing.has(probe) && isSubset(listing, set);
  return assert.notEqual(withBudget(STEPS, agrees), false, text);
});
