import { Client } from '../../src/daemon/client.js';
import { startDaemon } from '../../src/daemon/daemon.js';
import { StateFile } from '../../src/daemon/state-file.js';
import { startCli, tempFolder } from './project.js';

/** Turns a test that would hang into one that fails. */
const BACKSTOP_MS = 120_000;

/** Keeps what is added, and lets a test wait for an item rather than for a time. */
export class Arrivals {
  items = [];
  private waiting = new Set<() => void>();

  add = (item) => {
    this.items.push(item);
    for (const check of this.waiting) check();
  };

  /** The first item from index `from` on that passes the test. */
  find(test, from = 0) {
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error(`It never came. The last was ${JSON.stringify(this.items.at(-1))}`));
      const backstop = setTimeout(giveUp, BACKSTOP_MS).unref();
      const check = () => {
        const index = this.items.findIndex((item, i) => i >= from && test(item));
        if (index < 0) return;
        this.waiting.delete(check);
        clearTimeout(backstop);
        resolve(this.items[index]);
      };
      this.waiting.add(check);
      check();
    });
  }

  /** The first item that comes after this call and passes the test. */
  next(test = () => true) {
    return this.find(test, this.items.length);
  }
}

/** A client of the folder's daemon. `snapshots` has each state that it was told of. */
export async function subscriber(test, folder) {
  const client = await Client.connect(new StateFile(folder).read());
  test.after(() => client.close());
  const snapshots = new Arrivals();
  await client.subscribe(snapshots.add);
  return { client, snapshots };
}

/** A daemon in this process on a new folder, with a subscriber. It has built once, and stops when the test ends. */
export async function testDaemon(test, files, overrides = {}) {
  const folder = tempFolder(files);
  const daemon = await startDaemon(folder, { overrides: { jobs: 1, effort: 'quick', ...overrides } });
  test.after(() => daemon.stop());
  const { client, snapshots } = await subscriber(test, folder);
  const first = await snapshots.find(({ phase }) => phase === 'done' || phase === 'failed');
  return { folder, daemon, client, snapshots, first };
}

/** Runs `rodin-build watch`. `printed(pattern)` waits until its output matches. */
export async function startWatch(test, folder, args = []) {
  const { child, finished } = startCli(['watch', folder, '--jobs', '1', ...args]);
  test.after(() => child.kill('SIGKILL'));
  const outputs = new Arrivals();
  child.stdout.on('data', (text) => outputs.add((outputs.items.at(-1) ?? '') + text));
  const ended = finished.then(({ stderr }) => Promise.reject(new Error(`The daemon ended: ${stderr}`)));
  const printed = (pattern) => Promise.race([outputs.find((output) => pattern.test(output)), ended]);
  const [url] = /http:\S+/.exec(await printed(/http:\S+\n/));
  return { child, finished, printed, url };
}
