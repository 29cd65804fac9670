import { InvalidArgumentError, type Command } from 'commander';
import { expectKind, newContext, newMachine, type EnumeratedSet } from '../../authoring/new-components.js';
import { definitionOf, loadProjects, type Project } from '../../authoring/project.js';
import { openWorkspace } from '../../config/workspace.js';
import { UserError } from '../../model/user-error.js';
import { addComponent, refuseUnlessFolder, withNewFileOptions, type WritingFlags } from '../authoring.js';
import { oneOf, repeatable, withExamples } from '../options.js';

interface Flags extends WritingFlags {
  readonly set?: readonly EnumeratedSet[];
  readonly sees?: readonly string[];
}

const NO_PROJECT: Pick<Project, 'root' | 'definitions'> = { root: '', definitions: new Map() };

export function define(command: Command): void {
  command.argument('<kind>', 'context or machine', oneOf(['context', 'machine'])).argument('<name>');
  withNewFileOptions(command)
    .option('--set <name=a,b,c>', 'give a context a carrier set, with these members if any (repeatable)', withSet)
    .option('--sees <context>', 'let a machine see a context (repeatable)', repeatable)
    .action(create);
  withExamples(command, 'new context Signals --set COLOUR=red,amber,green', 'new machine Crossing --sees Signals');
}

function withSet(text: string, earlier: readonly EnumeratedSet[] = []): EnumeratedSet[] {
  const [name = '', members, extra] = text.normalize().split('=');
  if (extra !== undefined) throw new InvalidArgumentError('It must look like COLOUR=red,green.');
  const list =
    members
      ?.trim()
      .replace(/^\{(.*)\}$/, '$1')
      .split(',') ?? [];
  return [...earlier, { name: name.trim(), members: list.map((member) => member.trim()) }];
}

async function create(kind: 'context' | 'machine', name: string, path: string, flags: Flags): Promise<void> {
  const { set = [], sees = [] } = flags;
  if (kind === 'machine' && set.length > 0) throw new UserError('--set is for a context');
  if (kind === 'context' && sees.length > 0) throw new UserError('--sees is for a machine', 'see "rodin-build extend"');
  refuseUnlessFolder(path);
  const projects = await loadProjects((await openWorkspace(path)).source);
  const project = projects.find(({ root }) => root === '') ?? (projects.length === 0 ? NO_PROJECT : undefined);
  if (!project)
    throw new UserError(`${path} is a folder of projects`, `give one of them, such as ${projects[0]!.root}`);
  const contexts = sees.map((context) => expectKind(definitionOf(project, context).component, 'context').name.text);
  const definitions = [...project.definitions.values()];
  const neighbour = definitions.find(({ component }) => component.kind === kind) ?? definitions[0];
  const component = kind === 'context' ? newContext(name.normalize(), [], set) : newMachine(name.normalize(), contexts);
  addComponent(path, project, component, neighbour?.path, flags);
}
