import type { Command } from 'commander';
import { expectKind, refinementOf } from '../../authoring/new-components.js';
import { addDescendant, withNewFileOptions, type WritingFlags } from '../authoring.js';
import { withExamples } from '../options.js';

export function define(command: Command): void {
  withNewFileOptions(command.argument('<machine>').argument('<name>', 'the name of the new machine')).action(refine);
  withExamples(command, 'refine Room RoomWithDoor');
}

function refine(machine: string, name: string, path: string, flags: WritingFlags): Promise<void> {
  return addDescendant(path, machine, flags, (parent) => refinementOf(expectKind(parent, 'machine'), name.normalize()));
}
