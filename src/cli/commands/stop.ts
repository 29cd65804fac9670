import type { Command } from 'commander';
import { Client } from '../../daemon/client.js';
import { StateFile } from '../../daemon/state-file.js';
import { plain } from '../../report/terminal/style.js';
import { withExamples, withPath } from '../options.js';

export function define(command: Command): void {
  withPath(command).action(stop);
  withExamples(command, 'stop models/lift');
}

async function stop(path: string): Promise<void> {
  const stateFile = new StateFile(path);
  const state = stateFile.read();
  const daemon = state && (await Client.connect(state));
  await daemon?.request('stop', {});
  await daemon?.closed;
  stateFile.release(state);
  process.stdout.write(
    `${daemon ? 'Stopped the daemon that watched' : 'No daemon is watching'} ${plain(stateFile.root)}.\n`,
  );
}
