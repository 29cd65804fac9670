import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { blocksOf } from '../support/docs.js';
import { REPOSITORY, tempFolder } from '../support/project.js';
import { OVERFLOWING_TANK } from '../support/tank.js';

const read = (page) => readFileSync(join(REPOSITORY, page), 'utf8');
const PAGES = readdirSync(join(REPOSITORY, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test("the library's example runs", () => {
  const [{ code }] = blocksOf('docs/library.md');
  // Within the repository, the package can import itself by name.
  const args = ['--input-type=module', '--eval', code, 'example', tempFolder(OVERFLOWING_TANK)];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: REPOSITORY, encoding: 'utf8' });
  assert.deepEqual([status, stdout, stderr], [1, 'tank/fill/cap/INV is refuted\n11 of 12 proved\n', '']);
});

test('the README lists every page', () => {
  assert.deepEqual(
    PAGES.filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});

test('every link between pages leads somewhere', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...PAGES].flatMap((page) =>
    [
      ...read(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(REPOSITORY, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  assert.deepEqual(broken, []);
});
