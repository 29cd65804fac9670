import assert from 'node:assert/strict';
import { test } from 'node:test';
import { succeeded } from '../../src/graph/result.js';
import { memorySource, statuses, testEngine } from '../support/project.js';
import { TANK, edited } from '../support/tank.js';

const check = async (t, files) => (await testEngine(t)).build(memorySource(files), { upTo: 'check' });
const errors = ({ problems }) =>
  problems
    .filter(({ severity }) => severity === 'error')
    .map(({ code, message, file, line }) => `${file}:${line} ${code}: ${message}`);

test('a missing target is one error that names the chain, and its dependents are incomplete', async (t) => {
  const result = await check(t, edited(TANK, 'limits.eventb', 'context limits', 'context limits extends units'));
  assert.deepEqual(errors(result), [
    'limits.eventb:1 missing-component: valve sees limits extends units, but the project has no such context',
  ]);
  assert.deepEqual(
    result.components.map(({ incomplete }) => incomplete),
    [true, true, true],
  );
  assert.ok(!succeeded(result));
});

test('a mistyped target gets a suggestion', async (t) => {
  const { problems } = await check(t, edited(TANK, 'valve.eventb', 'refines tank', 'refines tnak'));
  assert.equal(problems.find(({ code }) => code === 'missing-component').hint, 'did you mean tank?');
});

test('a cycle is named', async (t) => {
  const files = Object.fromEntries(
    ['ab', 'bc', 'ca'].map(([from, to]) => [`${from}.eventb`, `context ${from} extends ${to} end`]),
  );
  const result = await check(t, files);
  assert.deepEqual(errors(result), ['c.eventb:1 dependency-cycle: a extends b extends c extends a, which is a cycle']);
  assert.ok(result.components.every(({ incomplete }) => incomplete));
});

test('a target of the wrong kind is an error', async (t) => {
  const result = await check(t, { ...TANK, 'odd.eventb': 'context odd extends tank end' });
  assert.deepEqual(errors(result), [
    'odd.eventb:1 wrong-component-kind: odd extends tank, which is a machine, not a context',
  ]);
});

test('names are per project', async (t) => {
  const result = await check(t, {
    'one/a.eventb': 'context a end',
    'two/a.eventb': 'context a end',
    'two/b.eventb': 'context b extends a end',
  });
  assert.deepEqual(
    result.components.map(({ project, name }) => `${project} ${name}`),
    ['one a', 'two a', 'two b'],
  );
  assert.deepEqual(errors(result), []);
});

test('a file that cannot be read is an error', async (t) => {
  const source = { list: async () => ['a.bum'], read: () => Promise.reject(new Error('it is locked')) };
  assert.deepEqual(errors(await (await testEngine(t)).build(source)), [
    'a.bum:1 unreadable-file: the file cannot be read: it is locked',
  ]);
});

test('components and obligations are chosen by name or glob, and a name that matches nothing is refused', async (t) => {
  const engine = await testEngine(t);
  const chosen = async (...only) =>
    Object.keys(statuses(await engine.build(memorySource(TANK), { upTo: 'generate', only })));
  assert.deepEqual(await chosen('limits'), ['limits/room/THM']);
  assert.deepEqual(await chosen('tank/fill/cap/INV', '*/GRD'), ['tank/fill/cap/INV', 'valve/fill/room/GRD']);
  assert.deepEqual(await chosen('t?nk/drain/*'), ['tank/drain/level_type/INV', 'tank/drain/cap/INV']);
  await assert.rejects(chosen('tank/fil/cap/INV'), { hint: 'did you mean tank/fill/cap/INV?' });
  await assert.rejects(chosen('tnak/fill/cap/INV'), { hint: 'did you mean tank?' });
});
