import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { FormulaMap, FormulaSet } from '../../src/formula/collections.js';
import { flatten } from '../../src/formula/construct.js';
import { digest } from '../../src/formula/digest.js';
import { equal } from '../../src/formula/formula.js';
import { print } from '../../src/formula/printer.js';
import { TableReader, TableWriter } from '../../src/formula/table.js';
import { formula } from '../support/formulas.js';

const SAME = [
  ['∀x·x > 0', '!y.y>0'],
  ['{x ∣ x > 0}', '{y·y > 0 ∣ y}'],
  ['λx·x > 0 ∣ 1', '{y·y > 0 ∣ y ↦ 1}'],
];
const DIFFERENT = [
  ['∀x ⦂ ℤ·⊤', '∀x ⦂ BOOL·⊤'],
  ['∀x ⦂ S·x = x', '∀x ⦂ T·x = x'],
  ['∀x,y·x < y', '∀x,y·y < x'],
  ['∅ ⦂ ℙ(ℤ)', '∅ ⦂ ℙ(BOOL)'],
  ['x ⦂ ℤ', 'x ⦂ BOOL'],
  ['{1, 23}', '{12, 3}'],
  ['1 + 2 + 3', '(1 + 2) + 3'],
  ['1', `${2n ** 64n + 1n}`],
];

describe('equality and digests ignore only bound names and notation', () => {
  for (const pair of [...SAME, ...DIFFERENT]) {
    test(pair.join('  and  '), () => {
      const [a, b] = pair.map((text) => formula(text));
      const expected = SAME.includes(pair);
      assert.deepEqual(
        [equal(a, b), digest(a) === digest(b), new FormulaSet([a]).has(b)],
        [expected, expected, expected],
      );
    });
  }
});

test('flattening removes the brackets of associative operators', () => {
  assert.equal(print(flatten(formula('(1 + 2) + (3 + 4) = 1 − (2 − 3)'))), '1 + 2 + 3 + 4 = 1 − (2 − 3)');
});

test('a map keeps apart formulas whose hashes collide', () => {
  const [small, large] = [formula('1'), formula(`${2n ** 64n + 1n}`)];
  assert.equal(small.hash, large.hash);
  const map = new FormulaMap();
  map.set(small, 'first');
  map.set(large, 'large');
  map.set(formula('1'), 'small');
  assert.deepEqual(
    [...map].map(([, value]) => value),
    ['small', 'large'],
  );
});

describe('a table', () => {
  test('gives back formulas with their types, bound names and notation', () => {
    const formulas = [...SAME, ...DIFFERENT, ["x' > −5"]].flat().map((text) => formula(text));
    const writer = new TableWriter();
    const rows = formulas.map((each) => writer.add(each));
    const reader = new TableReader(JSON.parse(JSON.stringify(writer.table)));
    formulas.forEach((each, i) => {
      assert.ok(equal(reader.formula(rows[i]), each));
      assert.equal(print(reader.formula(rows[i])), print(each));
    });
  });

  test('holds equal parts once, and reads them as one object', () => {
    const writer = new TableWriter();
    const row = writer.add(formula('x + 1 = x + 1'));
    assert.equal(writer.table.split('\n').length, 5);
    const [left, right] = new TableReader(writer.table).formula(row).args;
    assert.equal(left, right);
  });
});
