import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { CLI, buildJson, runCli, startCli, statuses, tempFolder } from '../support/project.js';
import { Random } from '../support/random-values.js';

const theorems = Array.from({ length: 120 }, (_, i) => `theorem @t${i} ${i} ∈ s ⇒ ${i} ∈ s ∪ t`);
const MODEL = {
  'c.eventb': `context c constants s t axioms @s s ⊆ ℤ @t t ⊆ ℤ\n${theorems.join('\n')}\ntheorem @wrong 1 ∈ s end`,
};
const RIGHT = { ...Object.fromEntries(theorems.map((_, i) => [`c/t${i}/THM`, 'proved'])), 'c/wrong/THM': 'refuted' };
const POSIX = { skip: process.platform === 'win32' && 'it needs signals and a shell' };

const storeOf = (folder) => join(folder, '.rodin-build', 'store-1');
const journalSize = (folder) => statSync(join(storeOf(folder), 'proofs.journal'), { throwIfNoEntry: false })?.size ?? 0;

async function interrupted(folder, signal, isTime) {
  const { child, finished } = startCli(['build', folder]);
  while (child.exitCode === null && !isTime()) await sleep(1);
  child.kill(signal);
  return finished;
}

test('builds that are killed at random moments leave a cache that gives the right verdicts', POSIX, async () => {
  const folder = tempFolder(MODEL);
  const random = new Random(5);
  for (let round = 0; round < 4; round++) {
    const files = random.below(6);
    await interrupted(
      folder,
      'SIGKILL',
      () => existsSync(storeOf(folder)) && readdirSync(storeOf(folder)).length > files,
    );
  }
  assert.deepEqual(statuses(await buildJson(folder)), RIGHT);
});

test('Ctrl-C ends a build, and the proofs that it had finished are kept', POSIX, async () => {
  const folder = tempFolder(MODEL);
  const { signal } = await interrupted(folder, 'SIGINT', () => journalSize(folder) > 0);
  assert.equal(signal, 'SIGINT');
  const report = await buildJson(folder);
  assert.deepEqual(statuses(report), RIGHT);
  assert.ok(report.work.proverRuns < theorems.length);
});

test('four builds at once on one cache agree, and leave it whole', async () => {
  const folder = tempFolder(MODEL);
  const env = { XDG_STATE_HOME: tempFolder() };
  const reports = await Promise.all([1, 2, 3, 4].map(() => buildJson(folder, ['--jobs', '1'], { env })));
  for (const report of reports) assert.deepEqual([statuses(report), report.problems], [RIGHT, []]);
  assert.equal((await runCli(['cache', 'verify', folder], { env })).code, 0);
  const { work } = await buildJson(folder, [], { env });
  assert.deepEqual([work.proverRuns, work.replays], [0, 0]);
});

test('cut-off and bit-flipped entries are noticed and done again', async () => {
  const folder = tempFolder(MODEL);
  const random = new Random(9);
  const flip = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
  await buildJson(folder);
  for (const damage of [flip, (bytes, at) => bytes.subarray(0, at)]) {
    for (const file of readdirSync(storeOf(folder)).map((name) => join(storeOf(folder), name))) {
      writeFileSync(file, damage(readFileSync(file), random.below(statSync(file).size)));
    }
    assert.equal((await runCli(['cache', 'verify', folder])).code, 1);
    const report = await buildJson(folder);
    assert.deepEqual([statuses(report), report.work.checked], [RIGHT, 1]);
  }
  await runCli(['cache', 'gc', folder]);
  assert.equal((await runCli(['cache', 'verify', folder])).code, 0);
});

test('a cache folder that cannot be made costs a warning', async () => {
  const folder = tempFolder({ ...MODEL, blocker: '' });
  const report = await buildJson(folder, ['--cache-dir', join(folder, 'blocker', 'cache')]);
  assert.deepEqual([statuses(report), report.problems.map(({ code }) => code)], [RIGHT, ['cache-unwritable']]);
});

test('a disk that fills up costs a warning, and the next build is right', POSIX, async () => {
  const folder = tempFolder(MODEL);
  const limited = ['-c', 'ulimit -f 4 && "$@" || true', 'sh', process.execPath, CLI, 'build', folder, '--json'];
  const report = JSON.parse((await promisify(execFile)('sh', limited)).stdout);
  assert.deepEqual([statuses(report), report.problems.map(({ code }) => code)], [RIGHT, ['cache-unwritable']]);
  assert.deepEqual(statuses(await buildJson(folder)), RIGHT);
});
