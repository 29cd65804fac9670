import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { eclipseNameOf, exportProject } from '../../authoring/convert.js';
import { freshName } from '../../formula/identifiers.js';
import { refuseUnlessFolder, withForce, type WritingFlags } from '../authoring.js';
import { isZipName, projectsToConvert, writeConversions } from '../conversion.js';
import { withExamples, withPath } from '../options.js';

export function define(command: Command): void {
  withForce(withPath(command).requiredOption('--out <folder|file.zip>', 'where the Rodin project goes')).action(
    exportModels,
  );
  withExamples(command, 'export lift --out Lift.zip');
}

async function exportModels(path: string, flags: WritingFlags & { readonly out: string }): Promise<void> {
  if (!isZipName(flags.out)) refuseUnlessFolder(flags.out);
  const projects = await projectsToConvert(path, flags.out);
  const names = new Set<string>();
  const converted = [];
  for (const project of projects) {
    const wanted = (await eclipseNameOf(project)) ?? basename(resolve(path, project.root)).replace(/\.zip$/i, '');
    // A workspace needs a different name for each project.
    const name = freshName(wanted, (candidate) => names.has(candidate));
    names.add(name);
    const folder = projects.length > 1 || isZipName(flags.out) ? name : '';
    converted.push({ folder, ...(await exportProject(project, name)) });
  }
  writeConversions(path, converted, flags);
}
