import type { Command } from 'commander';
import { DaemonLost, findDaemon } from '../../daemon/client.js';
import { succeeded, type BuildResult } from '../../graph/result.js';
import { jsonReport } from '../../report/json.js';
import { buildReport } from '../../report/terminal/build-report.js';
import { exitWithVerdict } from '../exit-code.js';
import { withExamples, withPath, withProverOptions, type WorkspaceFlags } from '../options.js';
import { inSession, jsonText, outputStyle } from '../session.js';

interface Flags extends WorkspaceFlags {
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export function define(command: Command): void {
  withProverOptions(withPath(command))
    .option('-v, --verbose', 'list every obligation with its verdict')
    .option('--json', 'print the result as JSON')
    .action(status);
  withExamples(command, 'status models/lift --json');
}

async function status(path: string, flags: Flags): Promise<void> {
  const print = (result: BuildResult, write: (text: string) => unknown): void => {
    write(flags.json ? jsonText(jsonReport(result)) : buildReport(outputStyle(path), result, flags));
    exitWithVerdict(succeeded(result));
  };
  // The daemon's verdicts are those of its own settings.
  const changesVerdicts = flags.effort !== undefined || flags.rodinProofs === false;
  const answer = changesVerdicts ? undefined : await askDaemon(path);
  if (answer) return print(answer, (text) => process.stdout.write(text));
  await inSession(path, flags, async ({ workspace, engine, onProgress, write }) =>
    print(await engine.build(workspace.source, { onProgress }), write),
  );
}

async function askDaemon(path: string): Promise<BuildResult | undefined> {
  const daemon = await findDaemon(path);
  try {
    return await daemon?.request('status', {});
  } catch (error) {
    if (error instanceof DaemonLost) return undefined;
    throw error;
  } finally {
    daemon?.close();
  }
}
