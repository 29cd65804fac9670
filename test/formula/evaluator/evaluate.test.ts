import assert from 'node:assert/strict';
import { test } from 'node:test';
import { evaluate } from '../../../src/formula/evaluator/evaluate.js';
import { printValue } from '../../../src/formula/evaluator/print-value.js';
import { formula } from '../../support/formulas.js';

const INTERPRETATION = { carriers: new Map([['S', 2]]), values: new Map() };
const read = (text) => formula(text, { S: 'ℙ(S)' });

function answers(name, expected, texts) {
  test(name, () => {
    for (const text of texts) assert.equal(evaluate(read(text), INTERPRETATION), expected, text);
  });
}

answers('arithmetic is unbounded, and division truncates', true, [
  '(−7) ÷ 2 = −3 ∧ 7 ÷ (−2) = −3 ∧ 7 mod 3 = 1 ∧ 0 ^ 0 = 1',
  '2 ^ 64 + 1 ≠ 2 ^ 64',
  'card(5 ‥ 2) = 0 ∧ card(1 ‥ 2 ^ 70) = 2 ^ 70 ∧ min(ℕ ∖ {0, 1}) = 2',
]);

answers('relations', true, [
  '{1 ↦ 2, 2 ↦ 3} ; {2 ↦ 5} = {1 ↦ 5} ∧ {2 ↦ 5} ∘ {1 ↦ 2} = {1 ↦ 5}',
  '{1 ↦ 2, 1 ↦ 3, 2 ↦ 3} <+ {1 ↦ 0} = {1 ↦ 0, 2 ↦ 3}',
  '{1 ↦ 2} ⊗ {1 ↦ 3, 2 ↦ 3} = {1 ↦ (2 ↦ 3)} ∧ {1 ↦ 2} ∥ {3 ↦ 4} = {1 ↦ 3 ↦ (2 ↦ 4)}',
  'succ[1 ‥ 2] = 2 ‥ 3 ∧ pred∼(1) = 2 ∧ prj2(1 ↦ TRUE) = TRUE ∧ id ▷ {1} = {1 ↦ 1}',
  'card(S ↔ S) = 16 ∧ card(S ⇸ S) = 9 ∧ card(S ⤔ S) = 7 ∧ card(1 ‥ 3 ↠ S) = 6 ∧ card(S <<->> S) = 7',
]);

answers('infinite sets that can be decided', true, [
  'ℕ1 ⊂ ℕ ∧ ¬finite(ℕ ∖ 1 ‥ 9) ∧ finite(ℕ ∩ {x ∣ x < 5}) ∧ ℕ × {1} ⊆ ℤ × ℕ',
  '(ℕ × {0}) <+ {3 ↦ 1} ∈ ℕ → 0 ‥ 1 ∧ (λx·x ∈ ℕ ∣ x + 1)(4) = 5',
  '∀x·x ∈ ℕ ⇒ 2 ∗ x + 1 > x',
  '∀x,y·x ↦ y ∈ {1 ↦ 2, 4 ↦ 8} ⇒ y = 2 ∗ x',
  '∃x·x ∗ x = 49 ∧ 0 ÷ x = 0',
  '¬(∀x·x ∗ x > x)',
]);

answers('well-definedness is read from left to right', true, ['1 = 1 ∨ 1 ÷ 0 = 0', '∀x·x ∈ 0 ‥ 3 ∧ x ≠ 0 ⇒ 3 ÷ x > 0']);

answers('ill-defined formulas have no value', 'ill-defined', [
  '1 ÷ 0 = 0 ∨ 1 = 1',
  '(−1) mod 2',
  '(−1) ^ 2',
  'card(ℕ)',
  'max(ℕ)',
  'inter(∅ ⦂ ℙ(ℙ(ℤ)))',
  '{1 ↦ 1, 2 ↦ 1, 2 ↦ 2}(1)',
  '∃x·x ∈ 0 ‥ 3 ∧ 1 ÷ (3 − x) = 0',
  '∀x·1 ÷ (x − 12345) = 0 ∧ x ∈ {1} ⇒ ⊤',
]);

answers('what a sample of an infinite set suggests is not an answer', 'unknown', [
  '∀x·x ∗ x ≠ 152399025',
  '∀A·A ⊆ ℕ ⇒ finite(A)',
  '∀A·A ⊆ 1 ‥ 40 ⇒ card(A) < 40',
]);

test('values are printed as Event-B', () => {
  for (const text of ['{−1, 2, 10}', '{1 ↦ (TRUE ↦ 2)}', '0 ‥ 1000', 'ℕ × {0}', '{∅, {1}}']) {
    assert.equal(printValue(evaluate(read(text), INTERPRETATION), read(text).type), text);
  }
});
