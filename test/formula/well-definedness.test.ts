import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { equal } from '../../src/formula/formula.js';
import { parseAssignment } from '../../src/formula/parser.js';
import { print } from '../../src/formula/printer.js';
import { typeAssignment } from '../../src/formula/type-inference.js';
import { assignmentWellDefinedness, wellDefinedness } from '../../src/formula/well-definedness.js';
import { environment, formula, valueOf } from '../support/formulas.js';

const TYPES = { S: 'ℙ(S)', f: 'ℙ(S × ℤ)', s: 'S', a: 'ℤ', b: 'ℤ', N: 'ℙ(ℤ)', Z: 'ℙ(ℙ(ℤ))' };

function table(rows) {
  for (const [text, condition] of rows)
    test(text, () => assert.equal(print(wellDefinedness(formula(text, TYPES))), condition));
}

describe('partial operators', () =>
  table([
    ['a + b ∗ 2 ∈ N ∪ dom(f∼)', '⊤'],
    ['a ÷ b', 'b ≠ 0'],
    ['a mod b', '0 ≤ a ∧ 0 < b'],
    ['a ^ b', '0 ≤ a ∧ 0 ≤ b'],
    ['f(s)', 's ∈ dom(f) ∧ f ∈ S ⇸ ℤ'],
    ['succ(pred(id(prj1(a ↦ prj2(a ↦ b)))))', '⊤'],
    ['card(N)', 'finite(N)'],
    ['min(N)', 'N ≠ ∅ ∧ (∃b·∀x·x ∈ N ⇒ b ≤ x)'],
    ['max({b})', '{b} ≠ ∅ ∧ (∃b0·∀x·x ∈ {b} ⇒ b0 ≥ x)'],
    ['inter(Z)', 'Z ≠ ∅'],
    ['⋂x·x ∈ N ∣ {1 ÷ x}', '(∀x·x ∈ N ⇒ x ≠ 0) ∧ (∃x·x ∈ N)'],
    ['card(N) ÷ f(s)', 'finite(N) ∧ s ∈ dom(f) ∧ f ∈ S ⇸ ℤ ∧ f(s) ≠ 0'],
  ]));

describe('connectives are read from left to right', () =>
  table([
    ['a > 0 ∧ b > 0 ∧ 1 ÷ a = 1', 'a > 0 ∧ b > 0 ⇒ a ≠ 0'],
    ['1 ÷ a = 1 ∧ a > 0', 'a ≠ 0'],
    ['a = 0 ∨ b = 0 ∨ 1 ÷ a = 1', 'a = 0 ∨ b = 0 ∨ a ≠ 0'],
    ['a > 0 ⇒ (b > 0 ⇒ 1 ÷ a = 1)', 'a > 0 ∧ b > 0 ⇒ a ≠ 0'],
    ['1 ÷ a = 1 ⇔ 1 ÷ b = 1', 'a ≠ 0 ∧ b ≠ 0'],
    ['bool(¬1 ÷ a = 1)', 'a ≠ 0'],
  ]));

describe('every binder gives ∀', () =>
  table([
    ['∃x·x > a ∧ 1 ÷ x = 1', '∀x·x > a ⇒ x ≠ 0'],
    ['{x·x > a ∣ 1 ÷ x}', '∀x·x > a ⇒ x ≠ 0'],
    ['∀x·∃y·1 ÷ (x + y) = 1', '∀x,y·x + y ≠ 0'],
    ['∀x,y·x ÷ y = 1', '∀y·y ≠ 0'],
    ['∀x·min({x}) = 1', '∀x·{x} ≠ ∅ ∧ (∃b·∀x0·x0 ∈ {x} ⇒ b ≤ x0)'],
  ]));

describe('a claim goes if an earlier one subsumes it', () =>
  table([
    ['1 ÷ a = 2 ÷ a', 'a ≠ 0'],
    ['a ≠ 0 ∧ b > 0 ∧ 1 ÷ a = 1', '⊤'],
    ['1 ÷ a = 1 ∧ 2 ÷ a = 1', 'a ≠ 0'],
    ['(b > 0 ⇒ 1 ÷ a = 1) ⇔ (b < 9 ∧ b > 0 ⇒ 2 ÷ a = 1)', 'b > 0 ⇒ a ≠ 0'],
    ['(∀x·1 ÷ x = 1) ⇔ (∀y·2 ÷ y = 1)', '∀x·x ≠ 0'],
  ]));

describe('a claim stays otherwise', () =>
  table([
    ['(b > 0 ⇒ 1 ÷ a = 1) ⇔ 2 ÷ a = 1', '(b > 0 ⇒ a ≠ 0) ∧ a ≠ 0'],
    ['(b > 0 ⇒ 1 ÷ a = 1) ⇔ (b < 0 ⇒ 2 ÷ a = 1)', '(b > 0 ⇒ a ≠ 0) ∧ (b < 0 ⇒ a ≠ 0)'],
    ['∀x·x ≠ 0 ⇒ (∀y·x ÷ y = 1)', '∀x·x ≠ 0 ⇒ (∀y·y ≠ 0)'],
    ['(∀x·x > 0 ⇒ 1 ÷ a = x) ⇔ (∀x·x > 1 ⇒ 1 ÷ a = x)', '(∀x·x > 0 ⇒ a ≠ 0) ∧ (∀x·x > 1 ⇒ a ≠ 0)'],
  ]));

describe('assignments', () => {
  const rows = [
    ['a, b ≔ 1 ÷ b, card(N)', 'b ≠ 0 ∧ finite(N)'],
    ['f(s) ≔ 1', '⊤'],
    ['a :∈ {1 ÷ b}', 'b ≠ 0'],
    ["a, b :∣ a' > 0 ∧ b' = 1 ÷ a'", "∀a'·a' > 0 ⇒ a' ≠ 0"],
  ];
  for (const [text, condition] of rows) {
    test(text, () => {
      const { result } = valueOf(typeAssignment(valueOf(parseAssignment(text)), environment(TYPES)));
      assert.equal(print(assignmentWellDefinedness(result)), condition);
    });
  }
});

for (const junction of ['∧', '∨']) {
  test(`5,000 partial operands of ${junction} give a condition that is small and shallow enough to read back`, () => {
    const long = formula(Array.from({ length: 5000 }, (_, i) => `1 ÷ a${i} = 1`).join(junction));
    const condition = wellDefinedness(long);
    assert.ok(condition.size < 10 * long.size);
    const text = print(condition);
    assert.equal(text.match(/≠ 0/g).length, 5000);
    assert.ok(equal(formula(text), condition));
  });
}
