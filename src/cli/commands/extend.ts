import type { Command } from 'commander';
import { expectKind, newContext } from '../../authoring/new-components.js';
import { addDescendant, withNewFileOptions, type WritingFlags } from '../authoring.js';
import { withExamples } from '../options.js';

export function define(command: Command): void {
  withNewFileOptions(command.argument('<context>').argument('<name>', 'the name of the new context')).action(extend);
  withExamples(command, 'extend Limits Doors');
}

function extend(context: string, name: string, path: string, flags: WritingFlags): Promise<void> {
  return addDescendant(path, context, flags, (parent) =>
    newContext(name.normalize(), [expectKind(parent, 'context').name.text], []),
  );
}
