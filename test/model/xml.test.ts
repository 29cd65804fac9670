import assert from 'node:assert/strict';
import { test } from 'node:test';
import { spanInFile } from '../../src/model/component.js';
import { LIMITS } from '../../src/model/limits.js';
import { clauseTexts, codesOf, componentOf, read, xml } from '../support/models.js';

const machine = (body, version = 5) => xml(`<@machineFile version="${version}">${body}</@machineFile>`);
const invariant = (predicate) => `<@invariant name="i" @label="inv1" @predicate="${predicate}"/>`;

test('children of different kinds interleave, and keep their order within a kind', () => {
  const { name, sees, variables, invariants, variants, events } = componentOf(
    'folder/Lift-1.bum',
    machine(`<@variable @identifier="b"/>${invariant('⊤')}<@seesContext @target="C"/><@variable @identifier="a"/>
      <@invariant @label=" thm1&#10;" @predicate="⊥" @theorem="true" @comment="two&#10;lines"/><@variant @expression="a"/>
      <@event @label="up" @convergence="2" @extended="true"><@action @label="act1" @assignment="a ≔ 1"/>
        <@refinesEvent @target="move"/><@witness @label="p" @predicate="p = 1"/></@event>`),
  );
  assert.deepEqual([name.text, sees[0].text, ...variables.map((each) => each.name.text)], ['Lift-1', 'C', 'b', 'a']);
  assert.deepEqual(clauseTexts([...invariants, ...variants]), ['inv1: ⊤', 'theorem thm1: ⊥', 'vrn: a']);
  assert.equal(invariants[1].comment, 'two\nlines');
  const [{ convergence, extended, refines, witnesses, actions }] = events;
  assert.deepEqual([convergence, extended, refines[0].text], ['anticipated', true, 'move']);
  assert.deepEqual(clauseTexts([...witnesses, ...actions]), ['p: p = 1', 'act1: a ≔ 1']);
});

test('each character of a formula is found in the file, through references and CRLF', () => {
  const document = machine(invariant('a &lt; &#x1D44F; ∧\r\n c &#8800; d'));
  const { formula } = componentOf('M.bum', document).invariants[0];
  const written = (part) => {
    const start = formula.text.indexOf(part);
    const span = spanInFile(formula, { start, end: start + part.length });
    return document.slice(span.start, span.end);
  };
  assert.deepEqual(['a', '<', '𝑏', '∧', 'c', '≠', 'd'].map(written), [
    'a',
    '&lt;',
    '&#x1D44F;',
    '∧',
    'c',
    '&#8800;',
    'd',
  ]);
});

test('what plug-ins add is passed over', () => {
  const plugged = `<org.example.diagram name="d"><org.example.state/></org.example.diagram>
    <@invariant org.example.unit="m" org.example.theorem="no" @label="inv1" @predicate="⊤"/>`;
  assert.deepEqual(clauseTexts(componentOf('M.bum', machine(plugged)).invariants), ['inv1: ⊤']);
});

for (const [what, body, code, damaged = true] of [
  ['a misspelt element', '<@invariannt @label="i" @predicate="⊥"/>', 'unknown-element'],
  ['an element without its prefix', '<invariant @label="i" @predicate="⊥"/>', 'unknown-element'],
  ['an axiom in a machine', '<@axiom @label="i" @predicate="⊥"/>', 'unknown-element'],
  ['an invariant in an event', `<@event @label="e">${invariant('⊥')}</@event>`, 'unknown-element'],
  ['an invariant in a variable', `<@variable @identifier="v">${invariant('⊥')}</@variable>`, 'unknown-element'],
  ['an invariant with no label', '<@invariant @predicate="⊥"/>', 'missing-attribute'],
  ['an invariant with no predicate', '<@invariant @label="i"/>', 'missing-attribute'],
  ['an unclear theorem flag', '<@invariant @label="i" @predicate="⊥" @theorem="yes"/>', 'bad-attribute'],
  ['a theorem flag without its prefix', '<@invariant @label="i" @predicate="⊥" theorem="true"/>', 'bad-attribute'],
  [
    "an invariant within a plug-in's element",
    `<org.example.group>${invariant('⊥')}</org.example.group>`,
    'plugin-formula',
    false,
  ],
  ['a misspelt theorem flag', '<@invariant @label="i" @predicate="⊥" @theorm="true"/>', 'bad-attribute'],
  ['a convergence with a misspelt prefix', '<@event @label="e" org.eventb.cor.convergence="1"/>', 'bad-attribute'],
  ['an element with half its prefix', '<org.eventb.invariant @label="i" @predicate="⊥"/>', 'unknown-element'],
  ['an element with a misspelt prefix', '<org.evnetb.core.invariant @label="i" @predicate="⊥"/>', 'unknown-element'],
  ['an element without its <', invariant('⊥').slice(1), 'unknown-element'],
  ['an unknown convergence', '<@event @label="e" @convergence="3"/>', 'bad-attribute'],
  ["a plug-in's formula", '<org.example.rule @predicate="⊥"/>', 'plugin-formula', false],
]) {
  test(`${what} is reported, and the rest is read`, () => {
    const file = read('M.bum', machine(`${body}<@variable @identifier="last"/>`));
    assert.deepEqual(codesOf(file), [code]);
    assert.equal(file.components[0].damaged, damaged);
    assert.equal(file.components[0].variables.at(-1).name.text, 'last');
  });
}

for (const [what, document, code] of [
  ['a newer version', machine('', 6), 'unknown-version'],
  ['a context named .bum', xml('<@contextFile version="3"/>'), 'not-a-model'],
  ['text in it', 'machine M end', 'not-a-model'],
  ['a bare <', machine(invariant('a < b')), 'xml-malformed'],
  ['an entity', xml('<!DOCTYPE m [<!ENTITY e SYSTEM "other.txt">]><@machineFile @comment="&e;"/>'), 'xml-doctype'],
  ['deep nesting', machine('<a.b>'.repeat(LIMITS.modelDepth)), 'xml-too-deep'],
  ['a huge formula', machine(invariant('1'.repeat(LIMITS.formulaLength + 1))), 'file-too-large'],
]) {
  test(`a file with ${what} is refused, and a damaged machine stands in`, () => {
    const file = read('M.bum', document);
    assert.deepEqual(codesOf(file), [code]);
    assert.deepEqual(
      file.components.map(({ name, damaged }) => [name.text, damaged]),
      [['M', true]],
    );
  });
}

test('the oldest machines are upgraded', () => {
  const { invariants, events } = componentOf(
    'M.bum',
    xml(`<@machineFile><@theorem @label="thm1" @predicate="⊤"/>${invariant('r ⊆ id(S ∪ T)')}
      <@event @label="INITIALISATION" @inherited="true"/><@event @label="old" @inherited="true"/>
      <@event @label="new" @inherited="false"><@variable @identifier="p"/></@event></@machineFile>`),
  );
  assert.deepEqual(clauseTexts(invariants), ['inv1: r ⊆ ((S ∪ T) ◁ id)', 'theorem thm1: ⊤']);
  const summary = ({ extended, refines, parameters }) => [extended, refines[0]?.text, parameters[0]?.name.text];
  assert.deepEqual(events.map(summary), [
    [true, undefined, undefined],
    [true, 'old', undefined],
    [false, undefined, 'p'],
  ]);
});

for (const [old, upgraded] of [
  ['f ∈ A → B ↔ C ⇸ D', 'f ∈ ((A → B) ↔ C) ⇸ D'],
  ['f ∈ A → B ∧ g ∈ ℙ(A ↔ B) → C', 'f ∈ A → B ∧ g ∈ ℙ(A ↔ B) → C'],
  ['x = prj1(id(S))(y)', 'x = ((((S) ◁ id)) ◁ prj1)(y)'],
  ['f ∈ id(S) → id(T) → C', 'f ∈ (((S) ◁ id) → ((T) ◁ id)) → C'],
]) {
  test(`version 3 reads ${old} as ${upgraded}, and version 4 as it stands`, () => {
    assert.equal(componentOf('M.bum', machine(invariant(old), 3)).invariants[0].formula.text, upgraded);
    assert.equal(componentOf('M.bum', machine(invariant(old), 4)).invariants[0].formula.text, old);
  });
}

test('an upgraded formula still points into the file', () => {
  const document = machine(invariant('a &lt; 1 ∧ id(S) = oops'), 3);
  const { formula } = componentOf('M.bum', document).invariants[0];
  const { start, end } = spanInFile(formula, { start: formula.text.indexOf('oops'), end: formula.text.length });
  assert.equal(document.slice(start, end), 'oops');
});
