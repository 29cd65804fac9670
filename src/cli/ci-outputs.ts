import { isAbsolute, join, relative, sep } from 'node:path';
import type { Workspace } from '../config/workspace.js';
import { findInGit } from '../git/repository.js';
import { githubAnnotations } from '../report/ci/github.js';
import { junitReport } from '../report/ci/junit.js';
import { markdownSummary } from '../report/ci/markdown.js';
import { startOf, type Outcome } from '../report/ci/notices.js';
import { sarifReport } from '../report/ci/sarif.js';
import { save } from './save.js';

export interface CiFlags {
  readonly sarif?: string;
  readonly junit?: string;
  readonly markdown?: string;
  readonly github?: boolean;
  readonly json?: boolean;
}

export function writeCiOutputs(workspace: Workspace, built: Omit<Outcome, 'locate'>, flags: CiFlags): void {
  const outcome = { ...built, locate: locatorFor(workspace) };
  if (flags.sarif) save(flags.sarif, sarifReport(outcome));
  if (flags.junit) save(flags.junit, junitReport(outcome));
  if (flags.markdown) save(flags.markdown, markdownSummary(outcome));
  // The runner reads both streams, and JSON must have standard output to itself.
  if (flags.github) process[flags.json ? 'stderr' : 'stdout'].write(githubAnnotations(outcome));
}

/** Outside git, paths are from the working directory. What lies in a zip is placed at the zip. */
function locatorFor({ root, isZip }: Workspace): Outcome['locate'] {
  const folder = findInGit(root)?.path ?? relative('.', root);
  const fromTop = (file: string): string => (isAbsolute(file) ? file : join(folder, file)).split(sep).join('/');
  return (location) => (isZip ? startOf(fromTop('.')) : { ...location, file: fromTop(location.file) });
}
