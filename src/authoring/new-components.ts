import {
  INITIALISATION,
  type Component,
  type Context,
  type Event,
  type Excerpt,
  type Machine,
} from '../model/component.js';
import { emptyComponent, emptyEvent } from '../model/excerpts.js';
import { UserError } from '../model/user-error.js';
import { refuseAsIdentifier } from './names.js';

export interface EnumeratedSet {
  readonly name: string;
  /** Empty for a set whose members stay open. */
  readonly members: readonly string[];
}

const NOWHERE = { start: 0, end: 0 };
const fresh = (text: string): Excerpt => ({ text, ...NOWHERE });

export function newContext(name: string, parents: readonly string[], sets: readonly EnumeratedSet[]): Context {
  const names = sets.flatMap((set) => [set.name, ...set.members]);
  for (const [i, each] of names.entries()) {
    refuseAsIdentifier(each);
    if (names.indexOf(each) < i) throw new UserError(`${each} is named twice`);
  }
  const declared = (text: string): { name: Excerpt; start: number; end: number } => ({ name: fresh(text), ...NOWHERE });
  const axioms = sets
    .filter(({ members }) => members.length > 0)
    .map((set, i) => {
      const formula = fresh(`partition(${[set.name, ...set.members.map((member) => `{${member}}`)].join(', ')})`);
      return { label: fresh(`axm${i + 1}`), formula, theorem: false, ...NOWHERE };
    });
  return {
    ...emptyComponent('context', fresh(name)),
    extends: parents.map(fresh),
    sets: sets.map((set) => declared(set.name)),
    constants: sets.flatMap(({ members }) => members.map(declared)),
    axioms,
  };
}

export function newMachine(name: string, contexts: readonly string[]): Machine {
  return {
    ...emptyComponent('machine', fresh(name)),
    sees: contexts.map(fresh),
    events: [emptyEvent(fresh(INITIALISATION))],
  };
}

/** A machine that changes nothing yet: it keeps the variables and extends every event. */
export function refinementOf(abstract: Machine, name: string): Machine {
  const extension = (event: Event): Event => ({
    ...emptyEvent(event.name),
    extended: true,
    refines: event.name.text === INITIALISATION ? [] : [event.name],
    // Convergence that has been proved needs no second proof; convergence that was put off is still owed.
    convergence: event.convergence === 'anticipated' ? 'anticipated' : 'ordinary',
    ...(event.comment !== undefined && { comment: event.comment }),
  });
  return {
    ...emptyComponent('machine', fresh(name)),
    refines: [abstract.name],
    sees: abstract.sees,
    variables: abstract.variables,
    events: abstract.events.map(extension),
  };
}

export function expectKind<Kind extends Component['kind']>(
  component: Component,
  kind: Kind,
): Component & { kind: Kind } {
  if (component.kind === kind) return component as Component & { kind: Kind };
  throw new UserError(`${component.name.text} is a ${component.kind}, and a ${kind} is needed here`);
}
