import { TRUTH } from '../../formula/construct.js';
import { identifier, type Identifier } from '../../formula/formula.js';
import { freshName, isPrimed } from '../../formula/identifiers.js';
import { INITIALISATION, type Event } from '../../model/component.js';
import { type CheckedAction } from './checked.js';
import type { ClauseChecker } from './clauses.js';
import { at } from './findings.js';
import { presentState, readsUninitialised, type NameRule } from './name-rules.js';
import { describe } from './scope.js';
import type { MachineSetting } from './setting.js';

/** All the actions of an event: those that it inherits, then its own. */
export function checkActions(
  event: Event,
  inherited: readonly CheckedAction[],
  clauses: ClauseChecker,
  { machine, abstraction, variables, findings }: MachineSetting,
): CheckedAction[] {
  const origin = { component: machine.name.text, event: event.name.text };
  const isInitialisation = origin.event === INITIALISATION;
  const actions: CheckedAction[] = [];
  const assigners = new Map<string, string>();
  const add = (action: CheckedAction): void => {
    actions.push(action);
    const description = `${action.origin === origin ? '' : 'the inherited action '}${action.label}`;
    for (const { name } of action.assignment.targets) assigners.set(name, description);
  };

  const inState = presentState();
  const mayAssign: NameRule = (name, meaning) => {
    if (meaning.role !== 'variable') {
      return { code: 'not-assignable', message: `${name} is ${describe(meaning)}, and only variables can be assigned` };
    }
    const assigner = assigners.get(name);
    if (assigner === undefined) return inState(name, meaning);
    const hint = 'the actions of an event all happen at once';
    return { code: 'assigned-twice', message: `${name} is already assigned by ${assigner}`, hint };
  };
  const mayRead: NameRule = (name, meaning) =>
    isInitialisation && meaning.role === 'variable' && !isPrimed(name)
      ? readsUninitialised(name)
      : inState(name, meaning);

  inherited.forEach(add);
  for (const clause of event.actions) {
    const assignment = clauses.assignment(clause, mayAssign, mayRead);
    if (assignment) add({ label: clause.label.text, assignment, origin, generated: false });
  }

  if (!isInitialisation) return actions;

  const targets = [...variables].filter(([name]) => !assigners.has(name)).map(([name, type]) => identifier(name, type));
  if (targets.length === 0) return actions;
  const hasLostActions =
    actions.length < inherited.length + event.actions.length || (event.extended && abstraction?.incomplete);
  if (!hasLostActions && findings.gap === 'none') {
    findings.warning('uninitialised-variable', at(event.name, INITIALISATION), notInitialised(targets));
  }
  const label = freshName('GEN', (name) => clauses.labels.has(name));
  const assignment = { kind: 'becomesSuchThat', targets, predicate: TRUTH } as const;
  return [...actions, { label, assignment, origin, generated: true }];
}

function notInitialised(variables: readonly Identifier[]): string {
  const names = variables.map(({ name }) => name).join(', ');
  return variables.length === 1
    ? `${names} is not initialised, so it starts with any value`
    : `${names} are not initialised, so they start with any values`;
}
