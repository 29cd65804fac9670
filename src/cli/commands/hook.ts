import { realpathSync, rmSync } from 'node:fs';
import { relative } from 'node:path';
import type { Command } from 'commander';
import { gateArguments, gateHooks, writeHook } from '../../git/hooks.js';
import { locateInGit } from '../../git/repository.js';
import { UserError } from '../../model/user-error.js';
import { plain } from '../../report/terminal/style.js';
import { withExamples } from '../options.js';

export function define(command: Command): void {
  command
    .command('install')
    .description('run the gate before every commit')
    .argument('[path]', 'the folder to guard (default: the whole repository)')
    .action(install);
  command
    .command('uninstall')
    .description('remove the hooks that install wrote')
    .argument('[path]', 'a folder of the repository', '.')
    .action(uninstall);
  withExamples(command, 'hook install', 'hook install models/lift');
}

function install(folder: string | undefined): void {
  const tracked = locateInGit(folder ?? '.');
  const path = folder === undefined ? '' : tracked.path;
  const launcher = { node: process.execPath, cli: realpathSync(process.argv[1]!) };
  // A hook may exit before its last line, and one that a tool wrote is written again.
  const place = 'near its top or, if a tool such as husky wrote it, to the settings of that tool';
  const advice = `add this line ${place}: rodin-build ${gateArguments(path)} || exit`;
  for (const [index, hook] of gateHooks(tracked.repository).entries()) {
    const file = relative('.', hook.file);
    const refusal = `${file} is someone else's hook, and was left as it is`;
    if (hook.state === 'calls-gate') say(`${file} runs the gate already.`);
    else if (hook.state === 'foreign' && index === 0) throw new UserError(refusal, advice);
    else if (hook.state === 'foreign') say(`${refusal}. To guard merges too, ${advice}`);
    else {
      writeHook(hook, launcher, path);
      say(`Installed ${file}.`);
    }
  }
}

function uninstall(folder: string): void {
  const hooks = gateHooks(locateInGit(folder).repository);
  for (const hook of hooks) {
    const file = relative('.', hook.file);
    if (hook.state === 'calls-gate') say(`${file} holds lines of someone else's, so take the gate out of it by hand.`);
    if (hook.state !== 'ours') continue;
    rmSync(hook.file);
    say(`Removed ${file}.`);
  }
  if (hooks.every(({ state }) => state === 'absent' || state === 'foreign')) say('The gate was not installed.');
}

function say(line: string): void {
  process.stdout.write(`${plain(line)}\n`);
}
