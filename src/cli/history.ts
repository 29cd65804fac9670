import type { Workspace } from '../config/workspace.js';
import { forkPoint, resolveCommit } from '../git/commits.js';
import { locateInGit } from '../git/repository.js';
import { snapshotOfCommit } from '../git/snapshot.js';
import { judge } from '../graph/changes/baseline.js';
import type { BuildOptions } from '../graph/options.js';
import { passes } from '../graph/changes/ratchet.js';
import type { FileSource } from '../model/file-source.js';
import type { Outcome } from '../report/ci/notices.js';
import { jsonReport } from '../report/json.js';
import { objectionsJson } from '../report/objections-json.js';
import { sinceReport } from '../report/terminal/objections-report.js';
import { exitWithVerdict } from './exit-code.js';
import { jsonText, type Session } from './session.js';

interface SinceRequest {
  readonly path: string;
  readonly since: string;
  readonly rev?: string;
  readonly json?: boolean;
  readonly explain?: boolean;
  readonly verbose?: boolean;
}

export function sourceAt({ root }: Workspace, revision: string): Promise<FileSource> {
  const tracked = locateInGit(root);
  return snapshotOfCommit(tracked, resolveCommit(tracked.repository, revision));
}

/** The commit at which `tip` left the history of a revision, with its files. */
export async function baseSince(
  { root }: Workspace,
  revision: string,
  tip?: string,
): Promise<{ commit: string; base: FileSource }> {
  const tracked = locateInGit(root);
  const commit = forkPoint(tracked.repository, revision, tip);
  return { commit, base: await snapshotOfCommit(tracked, commit) };
}

/** `build --since`: prints the verdict of the gate's policy, and sets the exit code. */
export async function buildSince(
  { workspace, engine, style, write }: Session,
  head: FileSource,
  options: BuildOptions,
  { path, since, rev, json, explain, verbose }: SinceRequest,
): Promise<Omit<Outcome, 'locate'>> {
  const { commit, base } = await baseSince(workspace, since, rev);
  const { result, objections } = await judge([{ folder: '', engine, base, head }], options);
  const seconds = performance.now() / 1000;
  write(
    json
      ? jsonText({ ...jsonReport(result, { explain }), since: { commit, ...objectionsJson(objections) } })
      : sinceReport(style, { result, objections }, { commit, path, explain, verbose, seconds }),
  );
  exitWithVerdict(passes(objections));
  return { result, since: { commit, objections } };
}
