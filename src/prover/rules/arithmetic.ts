import { forward, type Rule } from './rule.js';

/** What linear arithmetic needs to be told about the operators that it does not know. */
export const ARITHMETIC_RULES: readonly Rule[] = [
  forward('different numbers', ['¬ a = b'], 'a < b ∨ b < a', 'quietly'),
  forward('bounds meet', ['a ≤ b', 'b ≤ a'], 'a = b'),

  forward('known left factor', ['I ∗ a'], 'I ∗ a = a ∗ I'),
  forward('known right factor', ['a ∗ I'], 'a ∗ I = I ∗ a'),
  forward('natural product', ['a ∗ b'], '0 ≤ a ∧ 0 ≤ b ⇒ 0 ≤ a ∗ b', 'later'),
  forward('growing product', ['a ∗ b'], '1 ≤ a ∧ 1 ≤ b ⇒ a + b ≤ a ∗ b + 1', 'later'),

  forward('zero divided', ['0 ÷ a'], 'a ≠ 0 ⇒ 0 ÷ a = 0'),
  forward('signs of a quotient', ['(−a) ÷ (−b)'], 'b ≠ 0 ⇒ (−a) ÷ (−b) = a ÷ b'),
  forward('natural quotient', ['a ÷ b'], '0 ≤ a ∧ 0 < b ⇒ 0 ≤ a ÷ b ∧ a ÷ b ≤ a', 'later'),
  forward(
    'quotient by a literal',
    ['a ÷ I'],
    '0 < I ⇒ (0 ≤ a ∧ I ∗ (a ÷ I) ≤ a ∧ a < I ∗ (a ÷ I) + I) ∨ (a < 0 ∧ a ≤ I ∗ (a ÷ I) ∧ I ∗ (a ÷ I) − I < a)',
  ),
  forward('remainder', ['a mod b'], '0 ≤ a ∧ 0 < b ⇒ 0 ≤ a mod b ∧ a mod b < b ∧ a mod b ≤ a'),
  forward('remainder by a literal', ['a mod I'], '0 ≤ a ∧ 0 < I ⇒ a = I ∗ (a ÷ I) + a mod I', 'later'),
  forward('small remainder', ['a mod b'], '0 ≤ a ∧ a < b ⇒ a mod b = a', 'last'),

  forward('first power', ['a ^ 1'], '0 ≤ a ⇒ a ^ 1 = a'),
  forward('zeroth power', ['a ^ 0'], '0 ≤ a ⇒ a ^ 0 = 1'),
  forward('power of one', ['1 ^ a'], '0 ≤ a ⇒ 1 ^ a = 1'),
  forward('positive power', ['a ^ b'], '1 ≤ a ∧ 0 ≤ b ⇒ 1 ≤ a ^ b'),

  forward('min is a member', ['min(S)'], 'S ≠ ∅ ∧ (finite(S) ∨ S ⊆ ℕ) ⇒ min(S) ∈ S'),
  forward('max is a member', ['max(S)'], 'S ≠ ∅ ∧ finite(S) ⇒ max(S) ∈ S'),
  forward('min of bounded set', ['min(S)'], 'S ≠ ∅ ∧ (∃b·∀x·x ∈ S ⇒ b ≤ x) ⇒ min(S) ∈ S ∧ (∀x·x ∈ S ⇒ min(S) ≤ x)'),
  forward('max of bounded set', ['max(S)'], 'S ≠ ∅ ∧ (∃b·∀x·x ∈ S ⇒ b ≥ x) ⇒ max(S) ∈ S ∧ (∀x·x ∈ S ⇒ max(S) ≥ x)'),
];
