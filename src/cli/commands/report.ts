import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { succeeded } from '../../graph/result.js';
import { UserError, messageOf } from '../../model/user-error.js';
import { badge } from '../../report/badge.js';
import { reportPage } from '../../report/html/page.js';
import { reportData } from '../../report/html/report-data.js';
import { summaryLines } from '../../report/terminal/build-report.js';
import { exitWithVerdict } from '../exit-code.js';
import { withExamples, withPath, withProverOptions, type WorkspaceFlags } from '../options.js';
import { inSession } from '../session.js';

interface Flags extends WorkspaceFlags {
  readonly out?: string;
  readonly badge?: string;
  readonly since?: string;
}

export function define(command: Command): void {
  withProverOptions(withPath(command))
    .option('-o, --out <file.html>', 'write the report here')
    .option('--badge <file.svg>', 'write a status badge here')
    .action(report);
  withExamples(command, 'report models/lift --out lift.html', 'report --out site/index.html --badge site/badge.svg');
}

function report(path: string, flags: Flags): Promise<void> {
  if (flags.out === undefined && flags.badge === undefined) {
    throw new UserError('there is nowhere to write the report', 'add --out report.html');
  }
  requireEnding(flags.out, '--out', ['.html', '.htm']);
  requireEnding(flags.badge, '--badge', ['.svg']);
  return inSession(path, flags, async ({ workspace, engine, style, onProgress, write }) => {
    const build = await engine.inspect(workspace.source, { onProgress });
    if (flags.out) save(flags.out, reportPage(await reportData(build, workspace)));
    if (flags.badge) save(flags.badge, badge(build.result));
    const written = [flags.out, flags.badge].filter(Boolean).join(' and ');
    write(`${[...summaryLines(style, build.result, {}), `Wrote ${written}.`].join('\n')}\n`);
    exitWithVerdict(succeeded(build.result));
  });
}

/** So that a slip such as `--out lift.bum` overwrites no model. */
function requireEnding(file: string | undefined, flag: string, endings: readonly string[]): void {
  if (file === undefined || endings.some((ending) => file.toLowerCase().endsWith(ending))) return;
  throw new UserError(`${flag} needs a file whose name ends in ${endings[0]}, not "${file}"`);
}

function save(file: string, content: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (error) {
    throw new UserError(`cannot write ${file}: ${messageOf(error)}`);
  }
}
