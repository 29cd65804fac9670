import { basename, dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import type { Conversion } from '../authoring/convert.js';
import { applyOperations } from '../authoring/file-operations.js';
import type { Project } from '../authoring/project.js';
import { joinPath } from '../model/file-names.js';
import { counted } from '../report/wording.js';
import { encloses, openProjects, reportProblems, say, type WritingFlags } from './authoring.js';
import { exitWithVerdict } from './exit-code.js';

/** The projects of `path`, without those that an earlier run wrote to `out`. */
export async function projectsToConvert(path: string, out: string): Promise<Project[]> {
  const projects = await openProjects(path);
  const others = projects.filter(({ root }) => !encloses(out, join(path, root)));
  return others.length > 0 ? others : projects;
}

export function isZipName(path: string): boolean {
  return /\.zip$/i.test(path);
}

/** Writes the projects from `path`, each in its folder, to the folder or zip `out`, and reports what was left out. */
export function writeConversions(
  path: string,
  conversions: readonly (Conversion & { readonly folder: string })[],
  { out, force }: WritingFlags & { readonly out: string },
): void {
  const files = conversions.flatMap((each) =>
    [...each.files].map(([name, content]) => [joinPath(each.folder, name), content] as const),
  );
  const passed = reportProblems(
    path,
    conversions.flatMap(({ problems }) => problems),
  );
  if (isZipName(out)) {
    // A fixed time makes the same project give the same zip.
    const content = zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0) });
    applyOperations(dirname(out), [{ kind: 'create', path: basename(out), content }], { force });
  } else {
    applyOperations(
      out,
      files.map(([name, content]) => ({ kind: 'create', path: name, content })),
      { force },
    );
  }
  say(`wrote ${counted(files.length, 'file')} to ${out}`);
  exitWithVerdict(passed);
}
