import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { operation, integer } from '../../src/formula/formula.js';
import { parseAssignment, parseFormula } from '../../src/formula/parser.js';
import { readFormula, readType } from '../../src/formula/read.js';
import { typeAssignment, typeFormula } from '../../src/formula/type-inference.js';
import { INTEGER, carrierType, printType, relationType } from '../../src/formula/type.js';
import { environment, formula, valueOf } from '../support/formulas.js';

const TYPES = { S: 'ℙ(S)', T: 'ℙ(T)', r: 'ℙ(S × T)', q: 'ℙ(T × ℤ)', s: 'S', n: 'ℤ' };

describe('the type of an expression', () => {
  const EXPECTED = {
    'r ; q ; succ': 'ℙ(S × ℤ)',
    'succ ∘ q ∘ r': 'ℙ(S × ℤ)',
    'r ⊗ (r ; q)': 'ℙ(S × (T × ℤ))',
    'r ∥ q': 'ℙ(S × T × (T × ℤ))',
    'r∼[T]': 'ℙ(S)',
    'S ◁ id': 'ℙ(S × S)',
    'r ◁ prj2': 'ℙ(S × T × T)',
    'S ⤖ T': 'ℙ(ℙ(S × T))',
    'λx·x ∈ S ∣ bool(x = s)': 'ℙ(S × BOOL)',
    '⋃x·x ∈ S ∣ r[{x}]': 'ℙ(T)',
    '{∅, {n}}': 'ℙ(ℙ(ℤ))',
    '∅ ⦂ S ↔ T': 'ℙ(S × T)',
    '{n ∣ n ∈ S}': 'ℙ(S)',
  };
  for (const [text, type] of Object.entries(EXPECTED))
    test(text, () => assert.equal(printType(formula(text, TYPES).type), type));
});

test('new names get their types by unification, in any order', () => {
  const syntax = valueOf(parseFormula('a = b ∧ f ∈ S ⇸ T ∖ {c} ∧ b = dom(f)', 'predicate'));
  const { inferred } = valueOf(typeFormula(syntax, environment(TYPES)));
  assert.deepEqual(
    [...inferred].map(([name, type]) => `${name}: ${printType(type)}`),
    ['a: ℙ(S)', 'b: ℙ(S)', 'f: ℙ(S × T)', 'c: T'],
  );
});

describe('faults', () => {
  const FAULTS = [
    ['n = «s»', 'type-mismatch', 's has type S, but ℤ is needed here'],
    ['r ; «r»', 'type-mismatch', 'r has type ℙ(S × T), but ℙ(T × ?) is needed here'],
    ['x ∈ «x»', 'type-mismatch', 'x has type ?, but ℙ(?) is needed here'],
    ['∀x ⦂ S·«x» > 0', 'type-mismatch', 'x has type S, but ℤ is needed here'],
    ['«x» = y', 'type-unknown', 'the type of x cannot be inferred'],
    ['∀«n»·n = n', 'type-unknown', 'the type of n cannot be inferred'],
    ['finite(«∅»)', 'type-unknown', 'the type of ∅ cannot be inferred'],
    ['∅ ⦂ ℙ(«ℕ»)', 'not-a-type', 'this is not a type'],
    ['∅ ⦂ ℙ(«r»)', 'not-a-type', 'this is not a type'],
  ];
  for (const [marked, ...expected] of FAULTS) {
    test(marked, () => {
      const { code, message, start, end } = readFormula(
        marked.replace(/[«»]/g, ''),
        'either',
        environment(TYPES),
      ).fault;
      assert.deepEqual([code, message, start, end], [...expected, marked.indexOf('«'), marked.indexOf('»') - 1]);
    });
  }
});

test('both sides of an assignment must agree', () => {
  const isTyped = (text) => typeAssignment(valueOf(parseAssignment(text)), environment(TYPES)).ok;
  assert.deepEqual(
    ['r ≔ ∅', 'q(r(s)) ≔ n', 's :∈ S', "s :∣ s' ≠ s"].filter((text) => !isTyped(text)),
    [],
  );
  assert.deepEqual(['n ≔ s', 'r(n) ≔ r(s)', 'n(1) ≔ 1', 's :∈ T', "s :∣ s' > 0"].filter(isTyped), []);
});

test('equal types are one object', () => {
  assert.equal(valueOf(readType('S ↔ ℤ')), relationType(carrierType('S'), INTEGER));
});

test('an ill-typed formula cannot be built', () => {
  assert.throws(() => operation('in', [integer(1), integer(2)]), TypeError);
  assert.throws(() => operation('plus', [integer(1)]), TypeError);
  assert.throws(() => operation('empty'), TypeError);
});
