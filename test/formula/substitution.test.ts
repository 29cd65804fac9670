import assert from 'node:assert/strict';
import { test } from 'node:test';
import { equal, identifier, integer } from '../../src/formula/formula.js';
import { freeIdentifiers, freshName } from '../../src/formula/identifiers.js';
import { print } from '../../src/formula/printer.js';
import { bind, exists, instantiate, open, shift, substitute, tidyQuantifiers } from '../../src/formula/substitution.js';
import { INTEGER } from '../../src/formula/type.js';
import { formula } from '../support/formulas.js';

const [x, y] = ['x', 'y'].map((name) => identifier(name, INTEGER));

test('identifiers are replaced all at once', () => {
  assert.equal(print(substitute(formula('x < y'), new Map(Object.entries({ x: y, y: x })))), 'y < x');
});

test('a binder neither captures a value nor loses its variable', () => {
  const result = substitute(formula('x > 0 ∧ (∀y·y > x) ∧ (∀x·x > 0)'), new Map([['x', y]]));
  assert.ok(equal(result, formula('y > 0 ∧ (∀z·z > y) ∧ (∀x·x > 0)')));
});

test('what is untouched stays the same object', () => {
  const before = formula('x > 0 ∧ y > 0');
  assert.equal(substitute(before, new Map([['z', x]])), before);
  assert.equal(substitute(before, new Map([['y', x]])).args[0], before.args[0]);
});

test('a value of another type is refused', () => {
  assert.throws(() => substitute(formula('x = x', { x: 'ℤ' }), new Map([['x', formula('TRUE')]])), TypeError);
  assert.throws(() => instantiate(formula('∀x·x > 0'), [formula('TRUE')]), TypeError);
});

test('instantiating fills the variables in order, under inner binders too', () => {
  assert.deepEqual(
    instantiate(formula('∀a,b·∃c·a < b + c'), [integer(1), y]).map((part) => print(part)),
    ['∃c·1 < y + c'],
  );
});

test('opening picks free names, and binding undoes it', () => {
  const set = formula('{x,y·x < y ∣ x + z}');
  const { variables, args } = open(set, (name) => name === 'x');
  assert.deepEqual(
    args.map((part) => print(part)),
    ['x0 < y', 'x0 + z'],
  );
  assert.ok(equal(bind('comprehension', variables, args), set));
});

test('quantifying takes identifiers out of the free ones', () => {
  assert.deepEqual([...freeIdentifiers(exists([x], formula('x < y'))).keys()], ['y']);
  assert.equal(print(exists([], formula('x < y'))), 'x < y');
});

test('a bound variable cannot be shifted out of its binder', () => {
  assert.throws(() => shift(formula('∀x·x > 0').args[0], -1), RangeError);
});

test('tidying drops unused variables and merges quantifiers', () => {
  const untidy = formula('∀a,u ⦂ ℤ·∀b·∃v ⦂ BOOL·a < b ∧ (∃w ⦂ ℤ,c·c > a)');
  assert.equal(print(tidyQuantifiers(untidy)), '∀a,b·a < b ∧ (∃c·c > a)');
});

test('a fresh name keeps its prime last, and is no reserved word', () => {
  assert.equal(
    freshName("x'", (name) => name === "x'"),
    "x0'",
  );
  assert.equal(
    freshName('prj', (name) => name === 'prj' || name === 'prj0'),
    'prj3',
  );
});
