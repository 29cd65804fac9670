import type { Command } from 'commander';
import { expectKind, refinementOf } from '../../authoring/new-components.js';
import { refuseIfUnread } from '../../authoring/project.js';
import {
  addComponent,
  findComponent,
  refuseUnlessFolder,
  withNewFileOptions,
  type WritingFlags,
} from '../authoring.js';
import { withExamples } from '../options.js';

export function define(command: Command): void {
  withNewFileOptions(command.argument('<machine>').argument('<name>', 'the name of the new machine')).action(refine);
  withExamples(command, 'refine Room RoomWithDoor');
}

async function refine(abstract: string, name: string, path: string, flags: WritingFlags): Promise<void> {
  refuseUnlessFolder(path);
  const { project, definition } = await findComponent(path, abstract);
  refuseIfUnread(project.problems.filter(({ file }) => file === definition.path));
  const machine = refinementOf(expectKind(definition.component, 'machine'), name.normalize());
  addComponent(path, project, machine, definition.path, flags);
}
