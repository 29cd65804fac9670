import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DESK, LIBRARY, SHELF, asXml } from '../support/models.js';
import { buildJson, runCli, statuses, tempFolder } from '../support/project.js';
import { proofsFile } from '../support/rodin-files.js';

/** Runs a command, given as words with single spaces between them, in a folder. */
async function run(cwd, command, expected = 0) {
  const { code, stdout, stderr } = await runCli(command.split(' '), { cwd });
  assert.equal(code, expected, stderr);
  return stdout + stderr;
}

const contentOf = (folder, name) => readFileSync(join(folder, name), 'utf8');

test('init makes a project that is proved', async () => {
  const folder = tempFolder();
  await run(folder, 'init room --format xml');
  const report = await buildJson(join(folder, 'room'), ['--jobs', '1']);
  assert.deepEqual([report.code, statuses(report)['Room/enter/within_capacity/INV']], [0, 'proved']);
  assert.match(await run(folder, 'print Room room --ascii'), /@within_capacity people : 0 \.\. capacity/);
});

for (const [format, context, machine] of [
  ['text', 'Signals.eventb', 'Hall.eventb'],
  ['camillex', 'Signals.bucx', 'Hall.bumx'],
]) {
  test(`a project grown by commands in ${format} builds`, async () => {
    const folder = tempFolder();
    await run(folder, `init --format ${format}`);
    await run(folder, 'new context Signals --set COLOUR=red,green');
    await run(folder, 'extend Signals More');
    await run(folder, 'new machine Idle --sees More');
    await run(folder, 'refine Room Hall');
    assert.match(contentOf(folder, machine), /people[^]*enter[^]*leave/);
    assert.match(contentOf(folder, context), /partition\(COLOUR, \{red\}, \{green\}\)/);
    const report = await buildJson(folder, ['--no-prove']);
    assert.deepEqual([report.code, report.problems, report.components.length], [0, [], 6]);
  });
}

test('nothing is overwritten without --force, and a refusal writes nothing', async () => {
  const folder = tempFolder({ ...LIBRARY, 'out/Shelf.buc': 'mine', 'Stock.bpr': 'old', 'Shelf.bpr': proofsFile() });
  assert.match(await run(folder, 'new context Shelf', 2), /Shelf.eventb already exists[^]*--force/);
  assert.match(await run(folder, 'new machine Shelf --format xml --force', 2), /already defines Shelf/);
  assert.match(await run(folder, 'refine Desk Desk --force', 2), /already defines Desk/);
  assert.match(
    await run(tempFolder({ ...LIBRARY, 'Stock.bpr': 'old', 'Shelf.bpr': '' }), 'rename Shelf Stock', 2),
    /Stock.bpr/,
  );
  await run(tempFolder(LIBRARY), `export --out ${join(folder, 'out')}`, 2);
  assert.deepEqual([contentOf(folder, 'Shelf.eventb'), readdirSync(join(folder, 'out'))], [SHELF, ['Shelf.buc']]);
  await run(tempFolder(LIBRARY), `export --force --out ${join(folder, 'out')}`);
  assert.equal(contentOf(folder, 'out/Shelf.buc'), asXml(LIBRARY)['Shelf.buc']);
});

test('remove refuses while something depends on the component, and keeps the rest of a file', async () => {
  const folder = tempFolder({ 'all.eventb': SHELF + LIBRARY['Loans.eventb'], 'Desk.eventb': DESK, 'Desk.bpr': '' });
  assert.match(await run(folder, 'remove Loans', 2), /Loans is needed by Desk/);
  await run(folder, 'remove Desk');
  await run(folder, 'remove Loans');
  assert.deepEqual([readdirSync(folder), contentOf(folder, 'all.eventb')], [['Desk.bpr', 'all.eventb'], SHELF]);
});

test('fmt on a part of a project knows the names that the rest declares', async () => {
  const machine = 'machine M sees C variables x invariants @a x : INT & 1 : NAT end';
  for (const [files, path] of [
    [{ 'contexts/C.eventb': 'context C sets INT end', 'machines/M.eventb': machine }, 'machines/M.eventb'],
    [{ '.project': '', 'C.eventb': 'context C sets INT end', 'a/b/M.eventb': machine }, 'a/b'],
  ]) {
    const folder = tempFolder(files);
    const changed = Object.keys(files).at(-1);
    assert.equal(await run(folder, `fmt ${path}`), `changed ${join(changed)}\n`);
    assert.match(contentOf(folder, changed), /x ∈ INT ∧ 1 ∈ ℕ/);
  }
});

test('a .buc and a .bum of one name are both imported, and nothing new refers to the made-up name', async () => {
  const folder = tempFolder(asXml({ 'a.eventb': SHELF, 'b.eventb': 'machine Shelf sees Shelf end' }));
  const out = tempFolder();
  await run(folder, `import --out ${out}`);
  const { code, components } = await buildJson(out, ['--no-prove']);
  assert.deepEqual([code, components.length], [0, 2]);
  assert.match(await run(folder, 'refine Shelf Next', 2), /rename "Shelf \(context\)"/);
});

test('a second conversion into a folder of the project does not convert the first', async () => {
  for (const [command, files] of [
    ['export', LIBRARY],
    ['import', { ...asXml(LIBRARY), '.project': '' }],
  ]) {
    const folder = tempFolder(files);
    assert.equal(await run(folder, `${command} --out out`), await run(folder, `${command} --out out`));
  }
});

test('fmt --check changes nothing, and fmt passes over a faulty file', async () => {
  const folder = tempFolder({ ...LIBRARY, 'Bad.eventb': 'machine Bad events' });
  assert.match(await run(folder, 'fmt --check Desk.eventb', 1), /^Desk.eventb is not formatted\n$/);
  assert.equal(contentOf(folder, 'Desk.eventb'), DESK);
  assert.match(await run(folder, 'fmt', 1), /Bad.eventb:1/);
  assert.equal(contentOf(folder, 'Bad.eventb'), 'machine Bad events');
  await run(folder, 'fmt --check Desk.eventb Shelf.eventb');
});

test(
  'an edited file keeps its permissions, and a link stays a link',
  { skip: process.platform === 'win32' },
  async () => {
    const [shared, folder] = [tempFolder({ 'Shelf.eventb': SHELF }), tempFolder()];
    chmodSync(join(shared, 'Shelf.eventb'), 0o640);
    symlinkSync(join(shared, 'Shelf.eventb'), join(folder, 'Shelf.eventb'));
    await run(folder, 'rename limit most');
    assert.equal(contentOf(shared, 'Shelf.eventb'), SHELF.replaceAll('limit', 'most'));
    assert.ok(lstatSync(join(folder, 'Shelf.eventb')).isSymbolicLink());
    assert.equal(statSync(join(shared, 'Shelf.eventb')).mode & 0o777, 0o640);
  },
);

test("a workspace goes through a zip and back to text with Rodin's proofs", async () => {
  const hard = 'context Hard constants n axioms @a n > 2 theorem @t ∀x,y,z·x > 0 ∧ y > 0 ∧ z > 0 ⇒ x^n + y^n ≠ z^n end';
  const proof = {
    name: 't/THM',
    goal: '∀x⦂ℤ,y⦂ℤ,z⦂ℤ·x>0∧y>0∧z>0⇒x ^ n+y ^ n≠z ^ n',
    hypotheses: ['n>2'],
    types: { n: 'ℤ' },
  };
  const folder = tempFolder({
    'ws/one/Hard.eventb': hard,
    'ws/one/Hard.bpr': proofsFile(proof),
    'ws/two/Shelf.eventb': SHELF,
  });
  await run(folder, 'export ws --out all.zip');
  await run(folder, 'import all.zip --out text');
  assert.deepEqual(readdirSync(join(folder, 'text/two')), ['Shelf.eventb']);
  const { components } = await buildJson(join(folder, 'text/one'), ['--effort', 'quick', '--jobs', '1']);
  assert.equal(components[0].obligations.find(({ name }) => name === 't/THM').by, 'rodin');
});
