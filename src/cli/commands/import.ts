import type { Command } from 'commander';
import { importProject } from '../../authoring/convert.js';
import { refuseUnlessFolder, withForce, type WritingFlags } from '../authoring.js';
import { projectsToConvert, writeConversions } from '../conversion.js';
import { withExamples, withPath } from '../options.js';

interface Flags extends WritingFlags {
  readonly out: string;
  readonly ascii?: boolean;
}

export function define(command: Command): void {
  withForce(withPath(command).requiredOption('--out <folder>', 'where the text goes'))
    .option('--ascii', 'write symbols in ASCII rather than Unicode')
    .action(importModels);
  withExamples(command, 'import Lift.zip --out lift');
}

async function importModels(path: string, flags: Flags): Promise<void> {
  refuseUnlessFolder(flags.out);
  const projects = await projectsToConvert(path, flags.out);
  const converted = [];
  for (const project of projects) {
    converted.push({ folder: projects.length > 1 ? project.root : '', ...(await importProject(project, flags)) });
  }
  writeConversions(path, converted, flags);
}
