import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildJson, runCli, tempFolder, writeFiles } from '../support/project.js';
import { PROVED_MODEL, scriptFile } from '../support/proofs.js';

const TARGET = 'Numbers/target/THM';
const prove = (folder, lines, name = TARGET) => runCli(['prove', name, folder], { input: lines.join('\n') });
const scriptsIn = (folder, name = 'Numbers') => readFileSync(join(folder, `${name}.proofs`), 'utf8');
const targetIn = ({ components }) => components[0].obligations.find(({ name }) => name.endsWith('/THM'));

test('steps from a pipe make a script, which builds replay and show prints', async () => {
  const other = '// Mine.\nproof lemma/WD\n    auto\nend';
  const folder = tempFolder({ 'Numbers.eventb': PROVED_MODEL, 'Numbers.proofs': `rodin-build proofs 1\n\n${other}\n` });
  const steps = ['rules', 'search weight', 'witness 7', 'auto', 'instantiate @lemma with 7', 'tree', 'auto'];
  const { code, stdout, stderr } = await prove(folder, steps);
  assert.deepEqual([code, stderr], [0, '']);
  for (const shown of [
    /witness <values for k>/,
    /#2 @weight_type +weight ∈ ℕ → ℕ/,
    /▶ +\d \? +⊢ weight\(7\)/,
    /Saved target\/THM/,
  ]) {
    assert.match(stdout, shown);
  }
  assert.ok(scriptsIn(folder).startsWith(`rodin-build proofs 1\n\n${other}\n\nproof target/THM\n  witness 7\n`));
  const result = await buildJson(folder);
  assert.deepEqual([result.code, result.problems, targetIn(result).by], [0, [], 'script']);
  assert.match(
    (await runCli(['show', TARGET, folder])).stdout,
    /● Numbers\/lemma[^]*Proved by script[^]*instantiate @lemma with 7/,
  );
});

test('a failing step ends a pipe with its line, and unfinished work is saved only on request', async () => {
  const folder = tempFolder({ 'Numbers.eventb': PROVED_MODEL });
  const { code, stderr } = await prove(folder, ['witness 7', '', 'have weight = 1', 'save']);
  assert.deepEqual([code, readdirSync(folder).includes('Numbers.proofs')], [1, false]);
  assert.match(stderr, /^error: line 3: at '1': .*type/);
  await prove(folder, ['witness 7', 'save']);
  assert.match(scriptsIn(folder), /witness 7\n {2}tidy\n {2}- todo\n {2}- todo\n/);
  await prove(folder, ['prune 0', 'save']);
  assert.equal(scriptsIn(folder), scriptFile());
});

test('a file with a conflict is not touched', async () => {
  const conflicted = `${scriptFile(['target/THM', 'auto'])}=======\n`;
  const folder = tempFolder({ 'Numbers.eventb': PROVED_MODEL, 'Numbers.proofs': conflicted });
  for (const { code, stderr } of [await prove(folder, ['auto']), await runCli(['rename', 'limit', 'bound', folder])]) {
    assert.equal(code, 2);
    assert.match(stderr, /Numbers.proofs:6:1: the file has merge conflict markers/);
  }
  assert.equal(scriptsIn(folder), conflicted);
});

test('a script that stands in the way of another is kept', async () => {
  const folder = tempFolder({ 'Numbers.eventb': PROVED_MODEL });
  await prove(folder, ['witness 7', 'save']);
  const renamed = scriptsIn(folder).replace('target/THM', 'old/THM');
  writeFiles(folder, { 'Numbers.proofs': `${renamed}\nproof target/THM\n  lasso\nend\n` });
  assert.match((await prove(folder, ['save'])).stdout, /kept as target\/THM \(former\)/);
  assert.deepEqual(scriptsIn(folder).match(/^proof.*\n.*/gm), [
    'proof target/THM\n  witness 7',
    'proof target/THM (former)\n  lasso',
  ]);
});

test('scripts and their reviews go along with rename, export and import, and outlast remove', async () => {
  const model = PROVED_MODEL.replace('< limit + 1', '< limit + 1 ∧ k ∈ dom(weight)');
  const folder = tempFolder({ 'Numbers.eventb': model });
  const steps = [
    'post off',
    'have limit ≥ 0',
    'review limit is a count',
    'instantiate @lemma with limit',
    'witness limit',
    'auto',
  ];
  assert.equal((await prove(folder, steps)).code, 0);
  for (const names of [
    ['limit', 'with'],
    ['lemma', 'the bound'],
    ['target', 'aim'],
    ['Numbers', 'Weights'],
  ]) {
    assert.equal((await runCli(['rename', ...names, folder])).stderr, '');
  }
  const text = scriptsIn(folder, 'Weights');
  assert.match(
    text,
    /proof aim\/THM\n {2}have with ≥ 0\n {2}- review stamp:\S+ limit is a count\n {2}instantiate @`the bound` with with\n/,
  );
  const [exported, imported] = [join(tempFolder(), 'p.zip'), join(tempFolder(), 'text')];
  await runCli(['export', folder, '--out', exported]);
  await runCli(['import', exported, '--out', imported]);
  assert.equal(scriptsIn(imported, 'Weights'), text);
  assert.match((await prove(imported, [], 'Weights/aim/THM')).stdout, /aim\/THM: reviewed/);
  assert.match((await runCli(['remove', 'Weights', folder])).stdout, /kept .*Weights.proofs/);
});
