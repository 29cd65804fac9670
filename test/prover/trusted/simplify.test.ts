import assert from 'node:assert/strict';
import { test } from 'node:test';
import { print } from '../../../src/formula/printer.js';
import { simplify } from '../../../src/prover/trusted/simplify.js';
import { formula } from '../../support/formulas.js';

const TYPES = { S: 'ℙ(S)', A: 'ℙ(S)', B: 'ℙ(S)', a: 'S', b: 'S', f: 'ℙ(S × S)', m: 'ℤ', n: 'ℤ', t: 'BOOL' };

for (const [before, after] of [
  ['a ∈ A ∧ ⊤ ∧ b ∈ B ∧ a ∈ A', 'a ∈ A ∧ b ∈ B'],
  ['a ∈ A ∨ b ∈ B ∨ a ∉ A', '⊤'],
  ['(a ∈ A ⇒ ⊥) ⇔ ⊥', 'a ∈ A'],
  ['¬ m ≤ n ∧ t ≠ TRUE', 'm > n ∧ t = FALSE'],
  ['∀x,y⦂S·x ∈ A ∧ x ∈ B', '(∀x·x ∈ A) ∧ (∀x·x ∈ B)'],
  ['a ↦ m = b ↦ n', 'a = b ∧ m = n'],
  ['S ∖ (S ∖ (A ∪ ∅ ∪ B ∪ A)) ⊆ A ∩ S', 'A ∪ B ⊆ A'],
  ['dom({a ↦ m, b ↦ m}∼) = {n}', 'm = n'],
  ['(f <+ f∼∼ <+ {a ↦ b})(a) ∈ {x ∣ x ∈ A}', 'b ∈ A'],
  ['(−m) ∗ 1 ∗ (−n) + 0 = 0 − (2 ^ 3 ÷ 3)', 'm ∗ n = −2'],
  ['(−7) ÷ 2 = −3 ∧ 0 ^ 0 = 1 ∧ 9007199254740993 > 9007199254740992', '⊤'],
  ['∃x·x = f(a) ∧ x ∈ B', 'f(a) ∈ B'],
  ['∀x,y·x ∈ dom(f) ∧ y = f(x) ⇒ y ∈ B', '∀x·x ∈ dom(f) ⇒ f(x) ∈ B'],
]) {
  test(`${before} simplifies to ${after}`, () => {
    assert.equal(print(simplify(formula(before, TYPES))), after);
  });
}

test('what is undefined, or could become so, is left as it is', () => {
  for (const text of ['1 ÷ 0 = m', '(−1) mod 2 = m', '2 ^ 100000 = m', '∃x·x ∈ B ∧ a ∈ dom(f) ∧ x = f(a)']) {
    const before = formula(text, TYPES);
    assert.equal(print(simplify(before)), print(before));
  }
});
