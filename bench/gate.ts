// npm run bench:gate -- CORPUS [--project arinc] [--runs 9]
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { withEditedGuard } from './support/edits.js';
import { CLI, corpusSources, median, secondsOf, writeProject } from './support/measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { project: { type: 'string', default: 'arinc' }, runs: { type: 'string', default: '9' } },
});
const [corpus] = positionals;
if (!corpus) throw new Error('Usage: npm run bench:gate -- CORPUS [--project arinc] [--runs 9]');

function run(cwd: string, command: string, args: readonly string[], highestCode = 0): void {
  const { status, stderr } = spawnSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  if (status === null || status > highestCode) throw new Error(`${args.join(' ')} failed: ${stderr}`);
}

const git = (cwd: string, ...args: string[]): void => run(cwd, 'git', args);
const timed = (cwd: string, command: string): number =>
  secondsOf(() => run(cwd, process.execPath, [CLI, command, '--jobs', '2'], 1));

const files = corpusSources(corpus, values.project);
const gated = writeProject(files);
git(gated, 'init');
git(gated, 'add', '--all');
git(gated, '-c', 'user.name=bench', '-c', 'user.email=bench@example.org', 'commit', '--no-verify', '-m', 'Start');
git(gated, 'gc');
timed(gated, 'build');
// Each side has a cache of its own, so that neither profits from the other's work.
const built = writeProject({});
cpSync(gated, built, { recursive: true });

function compare(name: string, filesFor: (round: number) => Record<string, string>): void {
  const rounds = Array.from({ length: Number(values.runs) }, (_, round) => {
    for (const folder of [gated, built]) writeProject(filesFor(round), folder);
    git(gated, 'add', '--all');
    return { gate: timed(gated, 'gate'), build: timed(built, 'build') };
  });
  const [gate, build] = [median(rounds.map(({ gate }) => gate)), median(rounds.map(({ build }) => build))];
  console.log(`| ${name} | ${gate.toFixed(2)} s | ${build.toFixed(2)} s | ${(gate / build).toFixed(2)} × |`);
}

console.log(`| ${values.project} | Gate | Build | Ratio |\n|---|---|---|---|`);
compare('No model touched', (round) => ({ 'notes.txt': `${round}` }));
compare('One guard in the last refinement', (round) => withEditedGuard(files, round));
