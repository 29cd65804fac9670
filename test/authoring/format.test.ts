import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatText } from '../../src/authoring/format.js';
import { Random } from '../../src/formula/evaluator/random.js';
import { LIBRARY, sequentsOf } from '../support/models.js';

function formatted(text, options = {}, dialect = 'eventb') {
  const result = formatText(text, dialect, options);
  assert.ok(result.ok, result.finding?.message);
  assert.deepEqual(formatText(result.text, dialect, options), result);
  return result.text;
}

const formula = (text, options) => /@a (.*)\n\s*end/s.exec(formatted(`context C axioms @a ${text} end`, options))[1];

test('lays out a machine, keeping comments, empty lines and the breaks in formulas', () => {
  const text = `// head
machine M sees C variables a b /* both */
      c
invariants @i a>0&  // first
            b>0 &
                c>0


\t// about j
@j
 a:NAT
events event e refines f any p when @g p=a then @x a:=p end convergent event h end end // tail`;
  assert.equal(
    formatted(text),
    `// head
machine M
sees C

variables a b /* both */
  c

invariants
  @i a > 0 ∧ // first
    b > 0 ∧
        c > 0

  // about j
  @j
    a ∈ ℕ

events
  event e refines f
    any p
    when
      @g p = a
    then
      @x a ≔ p
  end

  convergent event h
  end
end // tail
`,
  );
});

for (const [written, unicode, ascii] of [
  ['!x.x:NAT=>not(x<-1)', '∀x·x ∈ ℕ ⇒ ¬(x < −1)', '!x.x : NAT => not(x < -1)'],
  ['¬a=− 1∨f∼[{a,b}]=ℙ (S)', '¬a = − 1 ∨ f∼[{a, b}] = ℙ(S)', 'not a = - 1 or f~[{a, b}] = POW(S)'],
  ['s=(⋃x·x∈1‥2∣{x}) ∖ {}', 's = (⋃x·x ∈ 1 ‥ 2 ∣ {x}) ∖ ∅', 's = (UNION x.x : 1 .. 2 | {x}) \\ {}'],
  ['f<+g=h\uE103g', 'f <+ g = h \uE103 g', 'f <+ g = h <+ g'],
]) {
  test(`spells ${written}`, () => {
    assert.equal(formula(written), unicode);
    assert.equal(formula(written, { ascii: true }), ascii);
  });
}

test('a declared name is not taken for the operator that it spells', () => {
  const options = { isDeclared: (name) => name === 'NAT' };
  assert.equal(formula('NAT <: ℕ', options), 'NAT ⊆ ℕ');
  assert.equal(formula('NAT ⊆ ℕ', { ...options, ascii: true }), 'NAT <: ℕ');
});

test('keeps the dialect and the line ends', () => {
  const text = 'machine M "why"\r\nvariable v : ℕ = 0 invariant @is small: v<9 // so\r\n';
  assert.equal(
    formatted(text, {}, 'camillex'),
    'machine M "why"\r\nvariable v : ℕ = 0\r\ninvariant @is small: v < 9 // so\r\n',
  );
});

test('refuses a text with a syntax error', () => {
  assert.equal(formatText('machine M events', 'eventb').finding.code, 'file-cut-off');
});

test('comments survive wherever they stand, and the sequents stay the same', async () => {
  const expected = await sequentsOf(LIBRARY);
  const words = Object.values(LIBRARY)
    .join('')
    .replace(/\/\/.*/g, '')
    .split(/\s+/);
  const random = new Random(11);
  for (let round = 0; round < 40; round++) {
    const gap = (i) =>
      [` // c${i}\n`, ` /* c${i} */ `, `\n/* c${i}\n  more */\n`, `\n\n// c${i}\n`, '\n'][random.below(15)] ?? ' ';
    const text = words.map((word, i) => word + gap(i)).join('');
    const result = formatted(text, { ascii: round % 2 === 0 });
    assert.deepEqual(result.match(/\bc\d+/g), text.match(/\bc\d+/g));
    assert.deepEqual(await sequentsOf({ 'all.eventb': result }), expected);
  }
});
