import type { Command } from 'commander';
import { succeeded } from '../../graph/result.js';
import { jsonReport } from '../../report/json.js';
import { buildReport } from '../../report/terminal/build-report.js';
import { exitWithVerdict } from '../exit-code.js';
import { withCacheOption, withExamples, withPath, type WorkspaceFlags } from '../options.js';
import { inSession, jsonText } from '../session.js';

export function define(command: Command): void {
  withCacheOption(withPath(command)).option('--json', 'print the result as JSON').action(check);
  withExamples(command, 'check models/lift');
}

function check(path: string, flags: WorkspaceFlags & { readonly json?: boolean }): Promise<void> {
  return inSession(path, flags, async ({ workspace, engine, style, write }) => {
    const result = await engine.build(workspace.source, { upTo: 'check' });
    const seconds = performance.now() / 1000;
    write(flags.json ? jsonText(jsonReport(result)) : buildReport(style, result, { checkOnly: true, seconds }));
    exitWithVerdict(succeeded(result));
  });
}
