import type { Command } from 'commander';
import { succeeded } from '../../graph/result.js';
import { UserError } from '../../model/user-error.js';
import { badge } from '../../report/badge.js';
import type { Base } from '../../report/html/changes-data.js';
import { reportPage } from '../../report/html/page.js';
import { reportData } from '../../report/html/report-data.js';
import { summaryLines } from '../../report/terminal/build-report.js';
import { exitWithVerdict } from '../exit-code.js';
import { baseSince } from '../history.js';
import { withExamples, withPath, withProverOptions, type WorkspaceFlags } from '../options.js';
import { save } from '../save.js';
import { inSession, type Session } from '../session.js';

interface Flags extends WorkspaceFlags {
  readonly out?: string;
  readonly badge?: string;
  readonly since?: string;
}

export function define(command: Command): void {
  withProverOptions(withPath(command))
    .option('-o, --out <file.html>', 'write the report here')
    .option('--badge <file.svg>', 'write a status badge here')
    .option('--since <rev>', 'also show what has changed since this revision')
    .action(report);
  withExamples(
    command,
    'report models/lift --out lift.html',
    'report --since v1.0 --out site/index.html --badge site/badge.svg',
  );
}

function report(path: string, flags: Flags): Promise<void> {
  if (flags.out === undefined && flags.badge === undefined) {
    throw new UserError('there is nowhere to write the report', 'add --out report.html');
  }
  requireEnding(flags.out, '--out', ['.html', '.htm']);
  requireEnding(flags.badge, '--badge', ['.svg']);
  return inSession(path, flags, async (session) => {
    const { workspace, engine, style, onProgress, write } = session;
    const base = flags.since === undefined ? undefined : await buildBase(session, flags.since);
    const build = await engine.inspect(workspace.source, { onProgress });
    if (flags.out) save(flags.out, reportPage(await reportData(build, workspace, base)));
    if (flags.badge) save(flags.badge, badge(build.result));
    const written = [flags.out, flags.badge].filter(Boolean).join(' and ');
    write(`${[...summaryLines(style, build.result, {}), `Wrote ${written}.`].join('\n')}\n`);
    exitWithVerdict(succeeded(build.result));
  });
}

async function buildBase({ workspace, engine, onProgress }: Session, revision: string): Promise<Base> {
  const { commit, base } = await baseSince(workspace, revision);
  return { revision, oid: commit, result: await engine.build(base, { isRevision: true, onProgress }) };
}

/** So that a slip such as `--out lift.bum` overwrites no model. */
function requireEnding(file: string | undefined, flag: string, endings: readonly string[]): void {
  if (file === undefined || endings.some((ending) => file.toLowerCase().endsWith(ending))) return;
  throw new UserError(`${flag} needs a file whose name ends in ${endings[0]}, not "${file}"`);
}
