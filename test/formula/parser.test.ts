import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { OPERATORS } from '../../src/formula/operators.js';
import { MAX_FORMULA_DEPTH, parseAssignment, parseFormula } from '../../src/formula/parser.js';
import { freeNames } from '../../src/formula/syntax.js';
import { valueOf } from '../support/formulas.js';

/** The tree in prefix notation, which owes nothing to the printer. */
function tree(syntax) {
  if (syntax.kind === 'name') return syntax.name;
  if (syntax.kind === 'integer') return `${syntax.value}`;
  const { glyph, notation } = OPERATORS[syntax.op];
  if (notation === 'atom') return glyph;
  const head = /[({[]/.test(glyph) ? syntax.op : glyph;
  const variables = syntax.variables ? [syntax.variables.map(({ name }) => name).join(',')] : [];
  return `(${[head, ...variables, ...syntax.args.map(tree)].join(' ')})`;
}

const parsed = (text) => valueOf(parseFormula(text, 'either'), text);

describe('precedence and grouping', () => {
  const TREES = {
    'a + b ∗ c ^ d': '(+ a (∗ b (^ c d)))',
    'a + b + c': '(+ a b c)',
    '(a + b) + c': '(+ (+ a b) c)',
    'a − b − c + d': '(+ (− (− a b) c) d)',
    'a ÷ b ∗ c mod d': '(mod (∗ (÷ a b) c) d)',
    '−a ∗ b + c': '(+ (− (∗ a b)) c)',
    '−1': '-1',
    '−(1)': '(− 1)',
    '−2 ^ 2': '(− (^ 2 2))',
    'a − −1': '(− a -1)',
    'a ‥ b + 1 ∪ c': '(∪ (‥ a (+ b 1)) c)',
    'a ↦ b ↦ c': '(↦ (↦ a b) c)',
    'a ↦ b ↔ c': '(↦ a (↔ b c))',
    'a × b × c → d ∖ e': '(→ (× (× a b) c) (∖ d e))',
    'a ◁ r ; s ▷ b': '(▷ (; (◁ a r) s) b)',
    'a ∩ b ∖ c': '(∖ (∩ a b) c)',
    'f∼(x)[s]∼': '(∼ (image (apply (∼ f) x) s))',
    '¬a = b ∧ ⊤ ⇒ ⊥ ∨ ⊤': '(⇒ (∧ (¬ (= a b)) ⊤) (∨ ⊥ ⊤))',
    '⊤ ∧ ∀x,y·x = y ⇒ ⊥': '(∧ ⊤ (∀ x,y (⇒ (= x y) ⊥)))',
    '{a, b ↦ c}': '(extension a (↦ b c))',
    '{ }': '∅',
    '{x·x > a ∣ x + 1}': '(comprehension x (> x a) (+ x 1))',
    '{x ↦ y + x ∣ x > a}': '(comprehension x,y (> x a) (↦ x (+ y x)))',
    'λx ↦ y·x > y ∣ x ↦ 1': '(comprehension x,y (> x y) (↦ (↦ x y) (↦ x 1)))',
    '(⋃x·x ∈ s ∣ x ∪ t) = u': '(= (⋃ x (∈ x s) (∪ x t)) u)',
    '⋂x ∣ x ∈ s': '(⋂ x (∈ x s) x)',
    'partition(s, a, b)': '(partition s a b)',
    '!x.x : NAT & x /= 0 => #y.y |-> x /: r': '(∀ x (⇒ (∧ (∈ x ℕ) (≠ x 0)) (∃ y (∉ (↦ y x) r))))',
    '123456789012345678901234567890': '123456789012345678901234567890',
  };
  for (const [text, expected] of Object.entries(TREES)) test(text, () => assert.equal(tree(parsed(text)), expected));
});

function refusals(parse, rows) {
  for (const [marked, code, wording = /./] of rows) {
    test(marked, () => {
      const { fault } = parse(marked.replace(/[«»]/g, ''));
      assert.deepEqual([fault?.code, fault?.start, fault?.end], [code, marked.indexOf('«'), marked.indexOf('»') - 1]);
      assert.match(fault.message, wording);
    });
  }
}

describe('refusals', () =>
  refusals(
    (text) => parseFormula(text, 'either'),
    [
      ['⊤ ∧ ⊤ «∨» ⊤', 'brackets-needed'],
      ['⊤ ⇒ ⊤ «⇒» ⊤', 'brackets-needed'],
      ['⊤ ⇔ ⊤ «⇒» ⊤', 'brackets-needed'],
      ['a < b «<» c', 'brackets-needed'],
      ['a ∪ b «∩» c', 'brackets-needed'],
      ['a ∖ b «∖» c', 'brackets-needed'],
      ['a → b «→» c', 'brackets-needed'],
      ['a ^ b «^» c', 'brackets-needed'],
      ['a ‥ b «‥» c', 'brackets-needed'],
      ['«»', 'syntax', /empty/],
      ['(a + b«»', 'syntax', /expected '\)', but the formula ends/],
      ['a «b»', 'syntax', /expected an operator/],
      ['«a» ∧ ⊤', 'syntax', /a predicate is needed/],
      ['{«a = b»}', 'syntax', /an expression is needed/],
      ['∀x,«x»·⊤', 'syntax', /bound twice/],
      ['{x, «y» ∣ ⊤}', 'syntax', /only one expression/],
      ['{«1» ∣ ⊤}', 'syntax', /no name to bind/],
      ['λ«x + y»·⊤ ∣ x', 'syntax', /names joined by ↦/],
      ['«card» = 1', 'reserved-word'],
      ['∀«dom»·⊤', 'reserved-word'],
    ],
  ));

test('the sort that is asked for is enforced', () => {
  assert.equal(parseFormula('a', 'predicate').ok, false);
  assert.equal(parseFormula('a = b', 'expression').ok, false);
});

describe('assignments', () => {
  test('have four forms', () => {
    const forms = ['x, y := 1, 2', 'f(a) ≔ b', 'x :: s', "x, y :| x' = y"].map((text) => {
      const { kind, targets, argument, values } = valueOf(parseAssignment(text));
      return [kind, ...[...targets, ...(argument ? [argument] : []), ...values].map(tree)].join(' ');
    });
    assert.deepEqual(forms, [
      'becomesEqual x y 1 2',
      'becomesEqual f a b',
      'becomesMember x s',
      "becomesSuchThat x y (= x' y)",
    ]);
  });

  refusals(parseAssignment, [
    ['«x, y ≔ 1»', 'assignment-count', /2 variables on the left, but 1 value on the right/],
    ['«x, y :∈ s»', 'assignment-count'],
    ['x, «x» ≔ 1, 2', 'syntax', /assigned twice/],
    ['x «=» 1', 'syntax', /expected '≔'/],
    ['f(a) «:∈» s', 'syntax'],
  ]);
});

test('free names are those that no binder declares', () => {
  assert.deepEqual(
    freeNames(parsed('x = a ∧ (∀x ⦂ S·x = b) ∧ {y ∣ y = c} = ∅')).map(({ name }) => name),
    ['x', 'a', 'S', 'b', 'c'],
  );
});

describe('depth', () => {
  const NESTINGS = {
    negations: (depth) => `${'¬'.repeat(depth)}⊤`,
    sets: (depth) => `${'{'.repeat(depth)}1${'}'.repeat(depth)}`,
    differences: (depth) => `1${' − 1'.repeat(depth)}`,
    converses: (depth) => `r${'∼'.repeat(depth)}`,
    quantifiers: (depth) => `${'∀x·'.repeat(depth)}⊤`,
  };
  for (const [name, nest] of Object.entries(NESTINGS)) {
    test(`${name} are read up to the limit, and refused beyond it`, () => {
      assert.ok(parseFormula(nest(MAX_FORMULA_DEPTH), 'either').ok);
      for (const depth of [MAX_FORMULA_DEPTH + 1, 20_000])
        assert.equal(parseFormula(nest(depth), 'either').fault.code, 'too-deep');
    });
  }

  test('brackets alone cannot exhaust the stack', () => {
    assert.equal(parseFormula('('.repeat(20_000), 'either').fault.code, 'too-deep');
  });
});
