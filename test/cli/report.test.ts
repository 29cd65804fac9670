import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { committedFolder } from '../report/html/projects.js';
import { runCli, tempFolder, writeFiles } from '../support/project.js';

const MODEL = { 'c.eventb': 'context c constants n axioms @a n > 1 theorem @t n > 1 end' };

const report = (cwd, ...args) => runCli(['report', '-j1', ...args], { cwd });
const read = (folder, file) => readFileSync(join(folder, file), 'utf8');
const dataIn = (html) => JSON.parse(gunzipSync(Buffer.from(/gzip">([^<]*)/.exec(html)[1], 'base64')));

test('report writes the page and the badge, making their folder', async () => {
  const folder = committedFolder(MODEL);
  const { code, stdout } = await report(
    folder,
    '--out',
    'site/index.html',
    '--badge',
    'site/badge.svg',
    '--since',
    'HEAD',
  );
  assert.equal(code, 0);
  assert.match(stdout, /^Passed.*Wrote site\/index.html and site\/badge.svg/s);
  assert.match(read(folder, 'site/badge.svg'), /1\/1 proved/);
  const html = read(folder, 'site/index.html');
  assert.match(html, /default-src 'none'.*connect-src 'none'/);
  assert.doesNotMatch(html, /unsafe-/);
  const { about, changes } = dataIn(html);
  assert.deepEqual([about.commit.subject, about.commit.dirty, changes.obligations], ['Model a tank', false, []]);
});

test('models that git ignores are not passed off as committed', async () => {
  const folder = writeFiles(committedFolder({ '.gitignore': 'draft' }), { 'draft/c.eventb': MODEL['c.eventb'] });
  await report(folder, 'draft', '--out', 'r.html');
  assert.equal(dataIn(read(folder, 'r.html')).about.commit.dirty, true);
});

test('a model that cannot be read still gets its report', async () => {
  const folder = tempFolder({ 'm.bum': '<broken' });
  assert.equal((await report(folder, '--out', 'r.html')).code, 1);
  const { mark, problems } = dataIn(read(folder, 'r.html'));
  assert.deepEqual([mark, problems[0].file], ['incomplete', 'm.bum']);
});

test('a request that cannot be met says why, and overwrites nothing', async () => {
  const folder = committedFolder(MODEL);
  const refusals = [
    [[], /add --out/],
    [['--out', 'c.eventb'], /ends in \.html/],
    [['--badge', 'c.eventb'], /ends in \.svg/],
    [['--out', 'c.eventb/r.html'], /cannot write c.eventb\/r.html/],
    [['--out', 'r.html', '--since', 'nowhere'], /no commit "nowhere"/],
  ];
  for (const [args, reason] of refusals) {
    const { code, stderr } = await report(folder, ...args);
    assert.equal(code, 2);
    assert.match(stderr, reason);
  }
  assert.equal(read(folder, 'c.eventb'), MODEL['c.eventb']);
  assert.equal(existsSync(join(folder, 'r.html')), false);
});
