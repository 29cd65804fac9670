import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isIdentifier, isReserved, spellsOperator, tokenize } from '../../src/formula/lexer.js';
import { LOOK_ALIKES } from '../../src/formula/look-alikes.js';
import { OPERATORS, PUNCTUATION } from '../../src/formula/operators.js';
import { attempt } from '../../src/formula/syntax.js';

const texts = (text, options?) =>
  tokenize(text, options)
    .slice(0, -1)
    .map((token) => token.text);

test('every spelling of every symbol is one token, with the glyph as its text', () => {
  const spellings = [
    ...Object.values(OPERATORS).map(({ glyph, ascii }) => [glyph, ascii]),
    ...Object.entries(PUNCTUATION),
    ...Object.entries(LOOK_ALIKES),
  ];
  for (const [glyph, others] of spellings) {
    for (const spelling of [glyph, ...others]) assert.deepEqual(texts(spelling), [glyph], spelling);
  }
});

test('the longest spelling wins', () => {
  assert.deepEqual(texts('a<<->>b|->c+->>d<=>e'), ['a', '\uE102', 'b', '↦', 'c', '⤀', 'd', '⇔', 'e']);
  assert.deepEqual(texts('1..2'), ['1', '‥', '2']);
  assert.deepEqual(texts('x:=y::z:|w'), ['x', '≔', 'y', ':∈', 'z', ':∣', 'w']);
});

test('tokens know their place, and the end sits after the last', () => {
  assert.deepEqual(tokenize(' ab <= 12 '), [
    { kind: 'name', text: 'ab', start: 1, end: 3 },
    { kind: 'symbol', text: '≤', start: 4, end: 6 },
    { kind: 'integer', text: '12', start: 7, end: 9 },
    { kind: 'end', text: '', start: 9, end: 9 },
  ]);
});

test('names are in any script, may be primed, and stop at λ and at a hyphen', () => {
  assert.deepEqual(texts("größe 速度_2 x' y′ domain λz a-b"), [
    'größe',
    '速度_2',
    "x'",
    "y'",
    'domain',
    'λ',
    'z',
    'a',
    '−',
    'b',
  ]);
});

test('no-break and zero-width spaces are white space', () => {
  assert.deepEqual(texts('a\u00A0=\u200B\r\n\tb'), ['a', '=', 'b']);
});

test('an ASCII spelling is a name where it is declared; a reserved word never is', () => {
  assert.deepEqual(
    tokenize('NAT dom', { isDeclared: () => true }).map(({ kind }) => kind),
    ['name', 'symbol', 'end'],
  );
  assert.deepEqual(
    ['dom', 'NAT', 'closure'].map((word) => [isReserved(word), spellsOperator(word), isIdentifier(word)]),
    [
      [true, true, false],
      [false, true, true],
      [false, false, true],
    ],
  );
  assert.deepEqual(['', '1a', 'a b', 'a-b'].filter(isIdentifier), []);
});

test('an unknown character is named, with a hint if it resembles a symbol', () => {
  assert.deepEqual(attempt(() => tokenize('a ⋀ b')).fault, {
    code: 'unknown-symbol',
    start: 2,
    end: 3,
    message: "'⋀' (U+22C0) is not a symbol of Event-B",
    hint: 'did you mean ∧?',
  });
  assert.equal(attempt(() => tokenize('\u0007')).fault.message, 'U+0007 is not a symbol of Event-B');
  assert.equal(attempt(() => tokenize('😀')).fault.end, 2);
});
