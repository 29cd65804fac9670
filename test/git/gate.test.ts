import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { TestRepository } from '../support/git.js';
import { REPOSITORY } from '../support/project.js';
import { proofsFile } from '../support/rodin-files.js';
import { OVERFLOWING_TANK, TANK } from '../support/tank.js';

const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const causes = ({ obligations }) => obligations.map(({ component, name, cause }) => `${component}/${name} ${cause}`);
const config = (settings) => ({ 'rodin.config.ts': `export default ${JSON.stringify(settings)};` });

test('a project in a subfolder, through the life of a false obligation', async (t) => {
  const repo = TestRepository.create(inFolder('sub/tank', TANK));
  repo.write(inFolder('sub/tank', OVERFLOWING_TANK)).cli('build', 'sub/tank');

  await t.test('breaking it prints that alone, with the counterexample and what to run', () => {
    const { code, stdout } = repo.stage().cli('gate');
    assert.equal(code, 1);
    assert.match(stdout, /^refuted: sub\/tank\/tank\/fill\/cap\/INV \(was closed\)\n {2}sub.tank.tank\.eventb:6/);
    assert.match(
      stdout,
      /level = 10[^]*has 1 obligation[^]*next: rodin-build show tank\/fill\/cap\/INV \S*sub.tank\S*\n$/,
    );
  });

  await t.test("the gate uses that folder's cache", () => {
    const { work } = repo.json('gate');
    assert.deepEqual([work.checked, work.proverRuns], [0, 0]);
    assert.equal(existsSync(repo.path('.rodin-build')), false);
  });

  await t.test('once committed it blocks nothing, and a commit that touches no model builds nothing', () => {
    const { code, work } = repo.commit().stage({ 'sub/tank/notes.txt': '' }).json('gate');
    assert.deepEqual([code, work.cacheHits], [0, 0]);
    assert.deepEqual(causes(repo.json('gate', '--strict')), ['tank/fill/cap/INV strict']);
  });

  await t.test('it stays old when its folder, machine, event and label are renamed', () => {
    repo.git('mv', 'sub/tank', 'vat');
    const rename = (text) => text.replaceAll('tank', 'vat').replaceAll('fill', 'pour').replace('@cap ', '@bound ');
    const renamed = Object.fromEntries(Object.entries(OVERFLOWING_TANK).map(([path, text]) => [path, rename(text)]));
    const { code, output } = repo.stage(inFolder('vat', renamed)).cli('gate');
    assert.deepEqual([code, output], [0, '']);
  });
});

test("Rodin's proofs count as they are staged, and reviews as the settings say", () => {
  const goal = '∀n⦂ℤ·n>2⇒3^n+4^n≠5^n';
  const saved = (confidence) => ({ 'c.bpr': proofsFile({ name: 'powers/THM', goal, confidence }) });
  const model = { 'c.eventb': `context c axioms theorem @powers ${goal} end` };
  const repo = TestRepository.create({ ...config({ effort: 'quick' }), ...model, ...saved(1000) });

  repo.git('rm', '--cached', 'c.bpr');
  assert.deepEqual(causes(repo.json('gate')), ['c/powers/THM broken']);
  assert.deepEqual(causes(repo.json('gate', '--no-rodin-proofs')), []);
  assert.deepEqual(causes(repo.stage(saved(500)).json('gate')), []);
  repo.write(config({ effort: 'quick', gate: { reviewed: false } }));
  assert.deepEqual(causes(repo.json('gate')), ['c/powers/THM broken']);
});

test('each folder has its own policy, and projects that the settings leave out are left out', () => {
  const bad = { 'c.eventb': 'context c axioms @a ghost > 0 end' };
  const repo = TestRepository.create({
    ...config({ projects: ['lax', 'strict'] }),
    ...inFolder('lax', bad),
    ...inFolder('strict', { ...bad, ...config({ gate: { policy: 'strict' } }) }),
  });
  repo.stage({ ...inFolder('draft', { ...bad, ...config({}) }), 'lax/d.eventb': 'context d end' });
  assert.deepEqual(
    repo.json('gate').errors.map(({ file }) => file),
    ['strict/c.eventb'],
  );
});

test('proof scripts count as they are staged', () => {
  const fixture = (name) => [name, readFileSync(join(REPOSITORY, 'fixtures', 'stack', name))];
  const files = Object.fromEntries(['Triangles.eventb', 'Triangles.proofs'].map(fixture));
  const repo = TestRepository.create({ ...config({ effort: 'quick' }), ...files });
  repo.git('rm', '--cached', 'Triangles.proofs');
  assert.ok(causes(repo.json('gate')).includes('Triangles/closed_form/THM broken'));
});

test('a pass that rests on contradictory axioms is not silent', () => {
  const model = (axiom) => ({ 'c.eventb': `context c constants n axioms @a n = 1 ${axiom} theorem @t n < 0 end` });
  const repo = TestRepository.create(model('')).stage(model('@b n ≠ 1'));
  for (const command of [['gate'], ['build', '--since', 'HEAD']]) {
    const { code, stdout } = repo.cli(...command);
    assert.equal(code, 0);
    assert.match(stdout, /^warning: c\/a, c\/b contradict each other/m);
  }
});
