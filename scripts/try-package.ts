// Installs the committed package as users do, outside the checkout, and takes it through its four uses.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'rodin-build-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// `npm run` puts the checkout's tools and settings in the environment, and a user has neither.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache)$)/.test(name)),
);
env.PATH = env
  .PATH!.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
env.XDG_STATE_HOME = join(scratch, 'state');

const CONFIG = `import { defineConfig } from 'rodin-build';
export default defineConfig({ deadlock: { absolute: ['Lift0'] } });`;
const NEEDS_SOLVER = 'context Squares constants n axioms @n n ∈ ℤ theorem @square n ∗ n ≥ 0 end';
const FALSE_THEOREM = 'context Wrong constants n axioms @n n ∈ ℕ theorem @positive n > 0 end';

function run(cwd: string, [command, ...args]: string[], expected = 0, PATH = env.PATH): string {
  const { status, stdout, stderr } = spawnSync(command!, args, { cwd, env: { ...env, PATH }, encoding: 'utf8' });
  assert.equal(status, expected, `${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout + stderr;
}

async function use(project: string, bin: string): Promise<void> {
  const PATH = bin + delimiter + env.PATH;
  const inProject = (words: string, expected = 0): string => run(project, words.split(' '), expected, PATH);
  cpSync('fixtures/lift', project, { recursive: true, filter: (path) => !path.includes('.rodin-build') });
  writeFileSync(join(project, 'rodin.config.ts'), CONFIG);
  writeFileSync(join(project, 'Squares.eventb'), NEEDS_SOLVER);
  writeFileSync(join(project, '.gitignore'), 'node_modules\n');

  const built = inProject('rodin-build build --verbose');
  assert.match(built, /proved +DLF/);
  assert.match(built, /proved +square\/THM smt/);
  inProject('rodin-build report --out report.html');
  assert.match(readFileSync(join(project, 'report.html'), 'utf8'), /<\/html>/);

  const commit = 'git -c user.name=Test -c user.email=test@example.org commit -m Model';
  for (const words of ['git init', 'rodin-build hook install', 'git add .', commit]) inProject(words);

  const watch = spawn(join(bin, 'rodin-build'), ['watch'], { cwd: project, env, timeout: 120_000 });
  const exited = once(watch, 'exit');
  let printed = '';
  watch.stdout.on('data', (text) => (printed += text));
  const until = async (text: string): Promise<void> => {
    while (!printed.includes(text)) {
      assert.equal(watch.exitCode ?? watch.signalCode, null, `watch ended before "${text}":\n${printed}`);
      await Promise.race([once(watch.stdout, 'data'), exited]);
    }
  };
  await until('Passed');
  writeFileSync(join(project, 'Wrong.eventb'), FALSE_THEOREM);
  await until('refuted: Wrong/positive/THM');
  inProject('rodin-build stop');
  await exited;

  inProject('git add Wrong.eventb');
  assert.match(inProject(commit, 1), /refuted: Wrong\/positive\/THM/);
}

const packed = run('.', ['npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', scratch]);
const sources = {
  tarball: join(scratch, packed.trim().split('\n').at(-1)!),
  git: `git+${pathToFileURL(resolve('.'))}`,
};
for (const [origin, source] of Object.entries(sources)) {
  for (const scope of ['local', 'global']) {
    const project = join(scratch, `${origin} ${scope}`);
    const prefix = scope === 'local' ? project : join(scratch, `${origin} prefix`);
    mkdirSync(project);
    const flags = scope === 'local' ? [] : ['--global'];
    run(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--prefix', prefix, ...flags, source]);
    await use(project, scope === 'local' ? join(prefix, 'node_modules', '.bin') : join(prefix, 'bin'));
    console.log(`${origin}, ${scope}: it builds, reports, watches and gates`);
  }
}
