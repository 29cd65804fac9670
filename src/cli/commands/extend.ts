import type { Command } from 'commander';
import { expectKind, newContext } from '../../authoring/new-components.js';
import {
  addComponent,
  findComponent,
  refuseUnlessFolder,
  withNewFileOptions,
  type WritingFlags,
} from '../authoring.js';
import { withExamples } from '../options.js';

export function define(command: Command): void {
  withNewFileOptions(command.argument('<context>').argument('<name>', 'the name of the new context')).action(extend);
  withExamples(command, 'extend Limits Doors');
}

async function extend(parent: string, name: string, path: string, flags: WritingFlags): Promise<void> {
  refuseUnlessFolder(path);
  const { project, definition } = await findComponent(path, parent);
  const context = newContext(name.normalize(), [expectKind(definition.component, 'context').name.text], []);
  addComponent(path, project, context, definition.path, flags);
}
