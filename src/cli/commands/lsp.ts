import type { Command } from 'commander';
import { serveEditor } from '../../daemon/lsp/server.js';
import { overridesFrom, withExamples, withProverOptions, type WorkspaceFlags } from '../options.js';

export function define(command: Command): void {
  withProverOptions(command).option('--stdio', 'has no effect, but some editors pass it').action(lsp);
  withExamples(command, 'lsp');
}

function lsp(flags: WorkspaceFlags): void {
  // Standard output is the protocol's, whatever a configuration file prints.
  console.log = console.info = console.error;
  serveEditor(process.stdin, process.stdout, overridesFrom(flags));
}
