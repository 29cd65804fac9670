import { hash } from 'node:crypto';
import { existsSync, linkSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { userStateFolder } from '../cache/keyring.js';
import { UserError, messageOf } from '../model/user-error.js';

/** The only host that a daemon listens on or a client turns to. No file can name another. */
export const LOOPBACK = '127.0.0.1';

/** How to reach a daemon. */
export interface DaemonState {
  readonly version: 1;
  readonly root: string;
  readonly pid: number;
  readonly port: number;
  /** Shows the daemon that a client is the user's. */
  readonly token: string;
  /** Shows a client that the daemon is the user's. */
  readonly identity: string;
  /** The digest of the code that the daemon runs. */
  readonly code: string;
}

export function addressOf({ port, token }: DaemonState, scheme: 'http' | 'ws'): string {
  return `${scheme}://${LOOPBACK}:${port}/?token=${encodeURIComponent(token)}`;
}

/** The record of the daemon for one folder. It lies outside every project, so no repository can bring one along. */
export class StateFile {
  readonly root: string;
  readonly path: string;

  constructor(folder: string) {
    this.root = existsSync(folder) ? realpathSync.native(folder) : resolve(folder);
    this.path = join(userStateFolder(), 'daemons', `${hash('sha256', this.root)}.json`);
  }

  /** Nothing unless the file is well formed and the user's alone, and its process exists. */
  read(): DaemonState | undefined {
    try {
      const { uid, mode } = lstatSync(this.path);
      if (process.getuid && (uid !== process.getuid() || (mode & 0o077) !== 0)) return undefined;
      const state = JSON.parse(readFileSync(this.path, 'utf8')) as DaemonState;
      const { version, root, pid, port, token, identity } = state;
      const isWellFormed =
        version === 1 &&
        root === this.root &&
        [pid, port].every((number) => Number.isInteger(number) && number > 0) &&
        port < 2 ** 16 &&
        [token, identity].every((secret) => typeof secret === 'string' && secret !== '');
      // Signal 0 only asks whether the process is there.
      return isWellFormed && process.kill(pid, 0) ? state : undefined;
    } catch {
      return undefined;
    }
  }

  /** Creates the file whole, unless there is one. */
  claim(state: DaemonState): boolean {
    const draft = `${this.path}.${process.pid}`;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      rmSync(draft, { force: true });
      writeFileSync(draft, JSON.stringify(state), { mode: 0o600, flag: 'wx' });
      try {
        linkSync(draft, this.path);
      } finally {
        rmSync(draft);
      }
      return true;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === 'EEXIST' && syscall === 'link') return false;
      const hint = 'set XDG_STATE_HOME to a folder of your own';
      throw new UserError(`the daemon's state file cannot be written: ${messageOf(error)}`, hint);
    }
  }

  /** Removes the file, unless a live daemon other than the one given has claimed it. */
  release(state: DaemonState | undefined): void {
    const holder = this.read();
    if (!holder || holder.identity === state?.identity) rmSync(this.path, { force: true });
  }
}
