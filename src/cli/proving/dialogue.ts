import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { UserError, messageOf } from '../../model/user-error.js';
import { StepError } from '../../prover/interactive/step-error.js';
import { plain } from '../../report/terminal/style.js';
import { ExitCode } from '../exit-code.js';
import { currentGoal, perform } from './commands.js';
import { complete } from './completion.js';
import type { Desk } from './desk.js';

const HISTORY_SIZE = 500;

function print({ session }: Desk, lines: readonly string[]): void {
  session.write(lines.map((line) => `${line}\n`).join(''));
}

/** Carries out a line, or gives the reason why not. */
async function refusalOf(desk: Desk, line: string): Promise<string | undefined> {
  try {
    print(desk, await perform(desk, line));
    return undefined;
  } catch (error) {
    if (error instanceof StepError) return plain(error.message);
    if (error instanceof UserError) return plain([error.message, error.hint].filter(Boolean).join('; '));
    // A fault of the prover must not cost the session's unsaved work.
    return plain(`the prover failed: ${messageOf(error)}`);
  }
}

/** Stops at the first line that fails, since the steps after it would meet the wrong goals. Saves finished proofs. */
export async function readFromPipe(desk: Desk): Promise<void> {
  const { style } = desk.session;
  print(desk, currentGoal(desk));
  let number = 0;
  let refusal: string | undefined;
  for await (const raw of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    number++;
    const line = raw.trim().replace(/^(-\s+)+/, '');
    if (line === 'quit') break;
    if (line === '' || line.startsWith('//')) continue;
    print(desk, ['', style.bold(`> ${plain(line)}`)]);
    if ((refusal = await refusalOf(desk, line)) !== undefined) break;
  }
  process.stdin.destroy();
  if (refusal !== undefined) process.stderr.write(`error: line ${number}: ${refusal}\n`);
  for (const draft of desk.unsaved) {
    if (draft.proof.status !== 'pending') desk.save(draft);
    else print(desk, [`${plain(draft.node.qualifiedName)} is unfinished, and was not saved.`]);
  }
  if (refusal !== undefined || desk.current.proof.status === 'pending') process.exitCode = ExitCode.fellShort;
}

export async function converse(desk: Desk): Promise<void> {
  const { style, workspace } = desk.session;
  const historyFile = join(workspace.settings.cacheDir, 'prove-history');
  let history = quietly(() => readFileSync(historyFile, 'utf8').split('\n').filter(Boolean)) ?? [];
  print(desk, [
    style.dim('Type help for the steps, or rules for those that apply here. Tab completes.'),
    ...currentGoal(desk),
  ]);
  // Ctrl-D closes the line editor for good, so the question about saving needs another.
  for (let isLeaving = false; !isLeaving; isLeaving = await mayLeave(desk)) {
    const completer = (line: string): [string[], string] => complete(desk, line);
    const terminal = createInterface({
      input: process.stdin,
      output: process.stdout,
      completer,
      history,
      historySize: HISTORY_SIZE,
    });
    terminal.on('history', (lines) => (history = lines));
    terminal.on('SIGINT', () =>
      terminal.line === '' ? terminal.close() : terminal.write('', { ctrl: true, name: 'u' }),
    );
    let isOpen = true;
    terminal.on('close', () => (isOpen = false));
    terminal.prompt();
    for await (const raw of terminal) {
      const line = raw.trim();
      if (line === 'quit') break;
      const refusal = await refusalOf(desk, line || 'goal');
      if (refusal !== undefined) print(desk, [style.red(refusal)]);
      if (isOpen) terminal.prompt();
    }
    if (!isOpen) print(desk, ['']);
    terminal.close();
    quietly(() => writeFileSync(historyFile, history.join('\n')));
  }
}

async function mayLeave(desk: Desk): Promise<boolean> {
  if (desk.unsaved.length === 0 || process.stdin.readableEnded) return true;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const names = desk.unsaved.map(({ node }) => plain(node.qualifiedName)).join(', ');
  const answer = await new Promise<string>((resolve) => {
    terminal.on('close', () => resolve('cancel')).question(`Save ${names}? [yes/no/cancel] `, resolve);
  });
  terminal.close();
  if (!/^y/i.test(answer.trim())) return /^n/i.test(answer.trim());
  const refusal = await refusalOf(desk, 'save');
  if (refusal !== undefined) print(desk, [desk.session.style.red(refusal)]);
  return refusal === undefined;
}

/** The history is a convenience, so a cache that cannot hold it is no fault. */
function quietly<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
