// npm run bench:watch -- CORPUS [--project arinc] [--edits 500]
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { findDaemon } from '../src/daemon/client.js';
import type { Phase, Snapshot } from '../src/daemon/protocol.js';
import { totalsOf } from '../src/graph/result.js';
import { lastRefinement, withEditedGuard } from './support/edits.js';
import { CLI, corpusSources, median, writeProject } from './support/measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { project: { type: 'string', default: 'arinc' }, edits: { type: 'string', default: '500' } },
});
const [corpus] = positionals;
if (!corpus) throw new Error('Usage: npm run bench:watch -- CORPUS [--project arinc] [--edits 500]');
const edits = Number(values.edits);
const MEMORY_READINGS = 10;

/** Tells, from inside the daemon, how much memory it holds once its main thread has collected its garbage. */
const PROBE = `process.on('message', () => { gc(); process.send(process.memoryUsage()); });`;

const files = corpusSources(corpus, values.project);
const edited = lastRefinement(files);
const folder = writeProject(files);
const probe = join(writeProject({ 'probe.cjs': PROBE }), 'probe.cjs');
const daemon = fork(CLI, ['watch', folder, '--jobs', '2'], {
  execArgv: ['--expose-gc', '--require', probe],
  stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
});
process.on('exit', () => daemon.kill());
await once(daemon.stdout!, 'data');
daemon.stdout!.resume();

const client = (await findDaemon(folder))!;
const changes = new EventEmitter();
let latest: Snapshot;
await client.subscribe((snapshot) => changes.emit('change', (latest = snapshot)));

async function reach(afterBuild: number, ...phases: Phase[]): Promise<void> {
  while (!latest || latest.build <= afterBuild || !phases.includes(latest.phase)) await once(changes, 'change');
  if (latest.problems.some(({ severity }) => severity === 'error')) throw new Error('The model has an error');
}

/** Milliseconds from the start of a save until a client has the problems, and until it has the final verdicts. */
async function save(round: number): Promise<{ problems: number; verdicts: number }> {
  const text = withEditedGuard(files, round)[edited]!;
  const { build } = latest;
  const start = performance.now();
  writeFileSync(join(folder, edited), text);
  await reach(build, 'generating', 'proving', 'done');
  const problems = performance.now() - start;
  await reach(build, 'done');
  return { problems, verdicts: performance.now() - start };
}

async function printMemory(round: number): Promise<void> {
  daemon.send('memory');
  const [{ rss, heapUsed }] = (await once(daemon, 'message')) as [NodeJS.MemoryUsage];
  console.log(`| ${round} | ${(rss / 2 ** 20).toFixed(0)} MB | ${(heapUsed / 2 ** 20).toFixed(1)} MB |`);
}

await reach(0, 'done');
const { proved, all } = totalsOf(latest!.components.flatMap(({ obligations }) => obligations));
console.log(`${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.version}, two workers`);
console.log(`${values.project}: ${proved} of ${all} proved. Each edit strengthens another guard of ${edited}.`);

console.log('\n| Edits | Resident | Main heap |\n|---|---|---|');
await printMemory(0);
const saves = [];
for (let round = 1; round <= edits; round++) {
  saves.push(await save(round));
  if (round % Math.ceil(edits / MEMORY_READINGS) === 0) await printMemory(round);
}

console.log('\n| From the save to | Median | 90th percentile | Slowest |\n|---|---|---|---|');
for (const what of ['problems', 'verdicts'] as const) {
  const times = saves.map((each) => each[what]).sort((a, b) => a - b);
  const figures = [median(times), times[Math.ceil(times.length * 0.9) - 1]!, times.at(-1)!];
  console.log(`| ${what} | ${figures.map((time) => `${time.toFixed(0)} ms`).join(' | ')} |`);
}
await client.request('stop', {});
daemon.disconnect();
