import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CLI, REPOSITORY, tempFolder } from '../../support/project.js';
import { TANK } from '../../support/tank.js';

const skip = spawnSync('nvim', ['--version']).status !== 0 && 'Neovim is not installed';
const read = (...path) => readFileSync(join(...path), 'utf8');

test('Neovim works with the set-up lines of the manual', { skip }, () => {
  const [, lines] = /```lua\r?\n([^]*?)```/.exec(read(REPOSITORY, 'docs', 'editors.md'));
  const home = tempFolder({
    'init.lua': lines.replace("{ 'rodin-build', 'lsp' }", `{ [[${process.execPath}]], [[${CLI}]], 'lsp', '-j1' }`),
  });
  const cwd = tempFolder({ ...TANK, 'xml/Building.buc': read(REPOSITORY, 'fixtures', 'lift', 'Building.buc') });
  const script = join(import.meta.dirname, 'neovim-session.lua');
  const args = ['--headless', '--clean', '-n', '-u', join(home, 'init.lua'), '-c', `lua dofile([[${script}]])`];
  const env = { ...process.env, XDG_CACHE_HOME: home, XDG_DATA_HOME: home };
  const { status, stdout, stderr } = spawnSync('nvim', args, { cwd, env, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);

  const { problem, refuted, lens, hover, definition, xml } = JSON.parse(stdout);
  assert.deepEqual([problem.line, problem.text], [9, 'kap']);
  assert.deepEqual([refuted.line, refuted.text], [6, 'cap']);
  assert.match(refuted.message, /level = 10/);
  assert.equal(lens, '5/6 proved, 1 refuted');
  assert.match(hover, /cap ⦂ ℤ/);
  assert.equal(definition, 'limits.eventb');
  assert.match(read(cwd, 'tank.eventb'), /@room 0 ≤ level ∧ level ≤ brim then/);
  assert.match(read(cwd, 'limits.eventb'), /constants brim/);
  assert.equal(xml, 'nowhere');
});
