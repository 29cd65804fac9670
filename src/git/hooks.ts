import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { digestOfData } from '../formula/data-digest.js';
import type { Repository } from './repository.js';

/** Git runs the second in place of the first for a merge that has no conflict. */
const HOOKS = ['pre-commit', 'pre-merge-commit'] as const;

interface Hook {
  readonly file: string;
  /** Once someone has edited our hook it is theirs. `calls-gate` is one of theirs that runs the gate. */
  readonly state: 'absent' | 'ours' | 'calls-gate' | 'foreign';
}

/** How to start this installation without help from the PATH, which git's graphical clients often lack. */
interface Launcher {
  readonly node: string;
  readonly cli: string;
}

/** The hooks that guard commits, wherever `core.hooksPath` puts them. `pre-commit` comes first. */
export function gateHooks({ git, top }: Repository): Hook[] {
  const folder = resolve(top, git.text(['rev-parse', '--git-path', 'hooks']));
  return HOOKS.map((name) => resolve(folder, name)).map((file) => ({ file, state: stateOf(file) }));
}

/** `path` is relative to the top of the repository, where git runs hooks. */
export function writeHook({ file, state }: Hook, launcher: Launcher, path: string): void {
  const [node, cli] = [launcher.node, launcher.cli].map(shellWord);
  const gate = gateArguments(path);
  const body = [
    `if [ -x ${node} ] && [ -f ${cli} ]; then exec ${node} ${cli} ${gate}; fi`,
    'PATH="$PWD/node_modules/.bin:$PATH"',
    `exec rodin-build ${gate}`,
  ];
  mkdirSync(dirname(file), { recursive: true });
  if (state === 'ours') rmSync(file);
  writeFileSync(file, sealed(`${body.join('\n')}\n`), { mode: 0o755, flag: 'wx' });
}

export function gateArguments(path: string): string {
  return path === '' ? 'gate' : `gate ${shellWord(path.startsWith('-') ? `./${path}` : path)}`;
}

/** Text as one word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function sealed(body: string): string {
  return `#!/bin/sh\n# Written by "rodin-build hook install" (${digestOfData(body)})\n${body}`;
}

function stateOf(file: string): Hook['state'] {
  const status = lstatSync(file, { throwIfNoEntry: false });
  if (!status) return 'absent';
  let script: string;
  try {
    script = readFileSync(file, 'utf8');
  } catch {
    return 'foreign';
  }
  if (status.isFile() && script === sealed(script.split('\n').slice(2).join('\n'))) return 'ours';
  return /^[^#\n]*\brodin-build\s+gate\b/m.test(script) ? 'calls-gate' : 'foreign';
}
