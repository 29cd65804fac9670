#!/usr/bin/env node
import { CommanderError } from 'commander';
import { UserError, messageOf } from '../model/user-error.js';
import { plain, styleFor } from '../report/terminal/style.js';
import { ExitCode } from './exit-code.js';
import { createProgram } from './program.js';

function reportFailure(error: unknown): void {
  const style = styleFor(process.stderr);
  const isOurs = !(error instanceof UserError) && !(error instanceof Error && 'syscall' in error);
  const hint = isOurs ? 'this is a fault in rodin-build; RODIN_BUILD_DEBUG=1 shows where' : (error as UserError).hint;
  const message = messageOf(error).split('\n').map(plain).join('\n');
  process.stderr.write(`${style.red(style.bold('error'))}: ${message}\n`);
  if (hint) process.stderr.write(`  ${style.cyan('hint')}: ${plain(hint)}\n`);
  if (process.env.RODIN_BUILD_DEBUG) console.error(error);
}

process.on('uncaughtException', (error) => {
  reportFailure(error);
  process.exit(ExitCode.failed);
});
// A reader such as `head` may leave early. The exit code still tells the verdict.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await (await createProgram(process.argv.slice(2))).parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) reportFailure(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? ExitCode.passed : ExitCode.failed;
}
