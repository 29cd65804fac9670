import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openWorkspace } from '../../../src/config/workspace.js';
import { tidied } from '../../../src/report/html/formula-text.js';
import { layOutGraphs } from '../../../src/report/html/graph-layout.js';
import { reportData } from '../../../src/report/html/report-data.js';
import { printSequents } from '../../../src/report/sequents.js';
import { tempFolder, testEngine } from '../../support/project.js';
import { TANK, edited } from '../../support/tank.js';

async function dataOf(t, files) {
  const workspace = await openWorkspace(tempFolder(files));
  const build = await (await testEngine(t)).inspect(workspace.source, { upTo: 'generate' });
  return { build, data: JSON.parse(JSON.stringify(await reportData(build, workspace))) };
}

const chainOf = (data, link) =>
  link === undefined ? [] : [...chainOf(data, data.hypotheses[link].previous), data.hypotheses[link]];
const named = (items, wanted) => items.find(({ name, label, kind }) => (name ?? label ?? kind) === wanted);
const elementsIn = ({ sections }, kind) => named(sections, kind).elements;

test('the shared tables give back every sequent, and hold nothing twice', async (t) => {
  const { build, data } = await dataOf(t, TANK);
  const sequents = data.components.map(({ obligations }) =>
    obligations.map(({ goal, lastHypothesis }) => ({
      goal: data.formulas[goal],
      hypotheses: chainOf(data, lastHypothesis).map(({ formula }) => data.formulas[formula]),
    })),
  );
  assert.deepEqual(sequents, printSequents(build));
  for (const table of [data.formulas, data.sources, data.hypotheses]) {
    assert.equal(new Set(table.map((row) => JSON.stringify(row))).size, table.length);
  }
});

test('equal projects side by side each keep their own sources and graph', async (t) => {
  const within = (folder) => Object.entries(TANK).map(([path, text]) => [`${folder}/${path}`, text]);
  const { data } = await dataOf(t, Object.fromEntries([...within('a'), ...within('b')]));
  for (const project of ['a', 'b']) {
    const { lastHypothesis } = named(named(data.components, `${project}/tank`).obligations, 'fill/cap/INV');
    const owners = chainOf(data, lastHypothesis).map(({ source }) => data.sources[source].component);
    assert.deepEqual([...new Set(owners)], [`${project}/limits`, `${project}/tank`]);
  }
  assert.deepEqual(
    data.graphs.map(({ project }) => project),
    ['a', 'b'],
  );
});

test('an element has the obligations that are about it', async (t) => {
  const { model, obligations } = named((await dataOf(t, TANK)).data.components, 'tank');
  const namesAt = (element) => element.obligations.map((index) => obligations[index].name);
  assert.deepEqual(namesAt(named(elementsIn(model, 'invariant'), 'cap')), [
    'INITIALISATION/cap/INV',
    'fill/cap/INV',
    'drain/cap/INV',
  ]);
  assert.deepEqual(namesAt(named(model.events, 'fill')), ['fill/level_type/INV', 'fill/cap/INV']);
  assert.equal(named(elementsIn(model, 'variable'), 'level').type, 'ℤ');
});

test('an extended event shows what it inherits', async (t) => {
  const { model } = named((await dataOf(t, TANK)).data.components, 'valve');
  const actions = elementsIn(named(model.events, 'INITIALISATION'), 'action');
  assert.deepEqual(
    actions.map(({ label, inherited }) => [label, inherited]),
    [
      ['empty', true],
      ['shut', undefined],
    ],
  );
});

test('a problem stands at the innermost element that holds it', async (t) => {
  const { data } = await dataOf(t, edited(TANK, 'tank.eventb', 'level > 0', 'depth > 0'));
  const tank = named(data.components, 'tank');
  const drain = named(tank.model.events, 'drain');
  assert.match(data.problems[elementsIn(drain, 'guard')[0].problems[0]].message, /depth/);
  assert.deepEqual([drain.problems, tank.model.problems], [[], []]);
  assert.deepEqual([tank.mark, named(data.components, 'valve').mark, data.mark], Array(3).fill('incomplete'));
});

test('formulas are shown in symbols and evenly spaced, as their author broke and bracketed them', () => {
  const cases = [
    ['x:NAT&f:A+->B', 'x ∈ ℕ ∧ f ∈ A ⇸ B'],
    ['!a,b . ( a<b )=>a-b<-1', '∀a, b·(a < b) ⇒ a − b < −1'],
    ['x:=r ~[{a|->b}]', 'x ≔ r∼[{a ↦ b}]'],
    ['a = 1 &\n\t\tb = 2 &\n\n\t\t  c = 3 ', 'a = 1 ∧\n  b = 2 ∧\n    c = 3'],
    ['a $ b c', 'a $ b c'],
    ['', ''],
  ];
  for (const [written, shown] of cases) assert.equal(tidied(written, new Set()), shown);
  assert.equal(tidied('x : INT', new Set(['INT'])), 'x ∈ INT');
});

const component = (kind, name, links = {}) => ({
  ...{ project: '', kind, name },
  links: Object.entries(links).map(([relation, target]) => ({ relation, target })),
});

test('two chains are laid out as two columns, and a context is joined only to the first machine that sees it', () => {
  const [{ nodes, edges }] = layOutGraphs([
    component('context', 'c0'),
    component('context', 'c1', { extends: 'c0' }),
    component('machine', 'm0', { sees: 'c0' }),
    component('machine', 'm1', { refines: 'm0', sees: 'c0' }),
    component('machine', 'm2', { refines: 'm1', sees: 'c1' }),
  ]);
  assert.equal(new Set(nodes.map(({ x }) => x)).size, 2);
  assert.deepEqual([nodes[0].y, nodes[1].y], [nodes[2].y, nodes[4].y]);
  assert.ok(nodes[2].y < nodes[3].y && nodes[3].y < nodes[4].y);
  assert.equal(edges.filter(({ relation }) => relation === 'sees').length, 2);
});

test('boxes never overlap, whatever the branches, cycles, missing targets and names', () => {
  const [{ nodes, width, height }] = layOutGraphs([
    component('context', 'constructor', { extends: 'constructor' }),
    component('machine', '__proto__', { sees: 'constructor', refines: 'gone' }),
    component('machine', 'left', { refines: '__proto__' }),
    component('machine', 'x'.repeat(200), { refines: '__proto__' }),
    component('machine', 'ping', { refines: 'pong' }),
    component('machine', 'pong', { refines: 'ping' }),
  ]);
  assert.equal(nodes.length, 6);
  for (const [i, a] of nodes.entries()) {
    assert.ok(a.x >= 0 && a.x + a.width <= width && a.y >= 0 && a.y + a.height <= height && a.width < 320);
    for (const b of nodes.slice(0, i)) assert.ok(Math.abs(a.x - b.x) >= a.width || Math.abs(a.y - b.y) >= a.height);
  }
});
