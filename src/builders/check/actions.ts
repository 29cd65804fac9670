import { TRUTH } from '../../formula/construct.js';
import { identifier } from '../../formula/formula.js';
import { freshName, isPrimed } from '../../formula/identifiers.js';
import type { Event } from '../../model/component.js';
import { INITIALISATION, type CheckedAction } from './checked.js';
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

  const targets = isInitialisation
    ? [...variables].filter(([name]) => !assigners.has(name)).map(([name, type]) => identifier(name, type))
    : [];
  if (targets.length === 0) return actions;
  const hasLostActions =
    actions.length < inherited.length + event.actions.length || (event.extended && abstraction?.incomplete);
  if (!hasLostActions && findings.gap === 'none') {
    const names = targets.map(({ name }) => name).join(', ');
    const message = `${names} ${targets.length === 1 ? 'is not initialised, so it starts' : 'are not initialised, so they start'} with any value`;
    findings.warning('uninitialised-variable', at(event.name, INITIALISATION), message);
  }
  const label = freshName('GEN', (name) => clauses.labels.has(name));
  return [
    ...actions,
    { label, assignment: { kind: 'becomesSuchThat', targets, predicate: TRUTH }, origin, generated: true },
  ];
}
