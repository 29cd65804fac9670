import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { beforeAfter } from '../../src/formula/assignment.js';
import { equal } from '../../src/formula/formula.js';
import { parseAssignment } from '../../src/formula/parser.js';
import { print, printFaithfully } from '../../src/formula/printer.js';
import { withoutPrivateGlyphs } from '../../src/formula/private-glyphs.js';
import { typeAssignment } from '../../src/formula/type-inference.js';
import { environment, formula, valueOf } from '../support/formulas.js';

const TYPES = { A: 'ℙ(ℤ)', B: 'ℙ(ℤ)', r: 'ℙ(ℤ × ℤ)', a: 'ℤ', b: 'ℤ' };

describe('text that prints as it was written', () => {
  const TEXTS = [
    'a − (b − 1) = a − b − 1',
    '(a + b) + 1 = a + (b + 1)',
    '(a + b) ∗ 2 = (−a) ^ 2',
    '−(1) = −1',
    'a ∗ (−1) = a − (−b)',
    'a ↦ (b ↦ 1) ↦ 2',
    '(A ∪ B) ∖ A ⊆ (A ◁ r)[B]',
    'r ∈ A → B ∧ {a ↦ r} ∈ A ⇸ (A ↔ B)',
    '¬(a = b) ⇒ (a < b ∧ ⊤) ∨ ⊥',
    '(∀x·x ∈ A) ∧ (∃x,y·x < y)',
    '{x·x ∈ A ∣ x + 1} = {x ∣ x ∈ B}',
    '(λx ↦ (y ↦ z)·x < y + z ∣ x)(a ↦ (b ↦ 1))',
    '(⋃x·x ∈ A ∣ {x}) ∩ (⋂s ∣ s ⊆ B)',
    'partition(A, {a, b}, r∼[B])',
  ];
  for (const text of TEXTS) test(text, () => assert.equal(print(formula(text, TYPES)), text));
});

test('ASCII becomes Unicode, and needless brackets go', () => {
  assert.equal(print(formula('((a)+(b*2)):(NAT\\/A)', TYPES)), 'a + b ∗ 2 ∈ ℕ ∪ A');
});

test('a bound name gives way to a free or outer one', () => {
  assert.equal(print(formula('a = 1 ∧ (∀a·a > 0 ∧ (∃a·a < 0))')), 'a = 1 ∧ (∀a0·a0 > 0 ∧ (∃a1·a1 < 0))');
});

test('a faithful print states types only where they cannot be inferred', () => {
  assert.equal(printFaithfully(formula('∀x·x ∈ A ⇒ A ≠ ∅', TYPES)), '∀x·x ∈ A ⇒ A ≠ ∅');
  for (const text of ['∀x ⦂ S × ℤ·x = x', '(∅ ⦂ ℙ(BOOL)) = (∅ ⦂ ℙ(BOOL))', 'λx ⦂ S·⊤ ∣ x']) {
    assert.equal(printFaithfully(formula(text)), text);
  }
});

test('what assignments do prints with a function update spelt out', () => {
  const printed = ['a, b ≔ b, a', 'r(a) ≔ b', 'a :∈ A', "a :∣ a' > a"].map((text) => {
    const { result } = valueOf(typeAssignment(valueOf(parseAssignment(text)), environment(TYPES)));
    return withoutPrivateGlyphs(print(beforeAfter(result)));
  });
  assert.deepEqual(printed, ["a' = b ∧ b' = a", "r' = r <+ {a ↦ b}", "a' ∈ A", "a' > a"]);
});

test('5,000 conjuncts or members read, print and read back', () => {
  const numbers = Array.from({ length: 5000 }, (_, i) => i);
  for (const text of [
    numbers.map((i) => `x${i} > ${i}`).join(' ∧ '),
    `{${numbers.map((i) => `${i} ↦ x${i} + 1`).join(', ')}}`,
  ]) {
    const long = formula(text);
    assert.equal(long.args.length, 5000);
    assert.ok(equal(formula(print(long)), long));
  }
});
