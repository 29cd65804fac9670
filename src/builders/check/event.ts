import { rightHandSides } from '../../formula/assignment.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import { printType, type Type } from '../../formula/type.js';
import { INITIALISATION, type Declaration, type Event, type Excerpt } from '../../model/component.js';
import { checkActions } from './actions.js';
import { type CheckedAction, type CheckedEvent } from './checked.js';
import { ClauseChecker } from './clauses.js';
import { at, type Findings } from './findings.js';
import { disappeared, presentState } from './name-rules.js';
import { abstractEventsOf, checkConvergence } from './refinement.js';
import { Scope, declare, describe, elementName, settleTypes, settledMeanings } from './scope.js';
import type { MachineSetting } from './setting.js';
import { checkWitnesses } from './witnesses.js';

export function checkEvent(written: Event, setting: MachineSetting): CheckedEvent | undefined {
  const { machine, findings } = setting;
  const name = written.name.text;
  const scope = new Scope(setting.scope);
  const event = name === INITIALISATION ? withoutGuards(written, scope, findings) : written;
  const abstract = abstractEventsOf(event, setting);
  if (!abstract || !abstractParametersAreFree(event, abstract, setting)) return undefined;

  const base = event.extended ? abstract[0] : undefined;
  if (base && !canInherit(event, base, setting)) return undefined;

  const clauses = new ClauseChecker(scope, findings, name);

  if (base) inheritNames(base, clauses);
  const declared = event.parameters.filter((parameter) =>
    declare(parameter, { role: 'parameter', owner: name, type: undefined }, scope, findings),
  );
  const origin = { component: machine.name.text, event: name };
  const guards = clauses
    .predicates(event.guards, 'guard', ({ theorem }) => presentState(theorem ? origin.component : undefined))
    .map(({ label, predicate, theorem }) => ({ label, predicate, theorem, origin }));
  const { types, faultyNames } = settleTypes(declared, 'guard', scope, findings);
  if (!declared.every((parameter) => keepsItsType(parameter, types, name, abstract, setting))) return undefined;

  return {
    name,
    convergence: checkConvergence(event, abstract, setting),
    refines: abstract.map((each) => each.name),
    parameters: new Map([...(base?.parameters ?? []), ...types]),
    faultyNames: [...(base?.faultyNames ?? []), ...faultyNames],
    guards: [...(base?.guards ?? []), ...guards],
    actions: checkActions(event, inheritedActions(base), clauses, setting),
    witnesses: checkWitnesses(event, abstract, scope, setting),
  };
}

function withoutGuards(initialisation: Event, scope: Scope, findings: Findings): Event {
  const refuse = (label: Excerpt, what: string): void => {
    const place = at(label, elementName(INITIALISATION, label.text));
    findings.error('initialisation-guarded', place, `${INITIALISATION} cannot have ${what}`);
  };
  for (const { name } of initialisation.parameters) {
    refuse(name, 'parameters');
    scope.markReported(name.text);
  }
  for (const { label } of initialisation.guards) refuse(label, 'guards');
  return { ...initialisation, parameters: [], guards: [] };
}

/** Obligations mention the abstract parameters, so nothing that the refinement adds may have the name of one. */
function abstractParametersAreFree(event: Event, abstract: readonly CheckedEvent[], setting: MachineSetting): boolean {
  for (const { name: owner, parameters } of abstract) {
    for (const name of parameters.keys()) {
      const taken = setting.scope.get(name);
      if (!taken) continue;
      const message = `${name} is both a parameter of the abstract event ${owner} and ${describe(taken)}`;
      setting.findings.error('name-conflict', at(event.name, event.name.text), message);
      return false;
    }
  }
  return true;
}

function keepsItsType(
  { name }: Declaration,
  types: ReadonlyMap<string, Type>,
  event: string,
  abstract: readonly CheckedEvent[],
  { findings }: MachineSetting,
): boolean {
  const type = types.get(name.text);
  const before = abstract.map(({ parameters }) => parameters.get(name.text)).find((known) => known !== undefined);
  if (!type || !before || type === before) return true;
  const message = `${name.text} has type ${printType(type)} here, but ${printType(before)} in the abstract event`;
  const hint = 'give the new parameter another name, and the abstract one a witness';
  findings.error('parameter-type-changed', at(name, elementName(event, name.text)), message, hint);
  return false;
}

/** Whether the guards and actions that an extended event inherits keep to the variables that are left. */
function canInherit(event: Event, base: CheckedEvent, { scope, findings }: MachineSetting): boolean {
  const parts = [
    ...base.guards.filter(({ theorem }) => !theorem).map(({ label, predicate }) => ({ label, formulas: [predicate] })),
    ...inheritedActions(base).map(({ label, assignment }) => ({
      label,
      formulas: [...assignment.targets, ...rightHandSides(assignment)],
    })),
  ];
  for (const { label, formulas } of parts) {
    const names = formulas.flatMap((formula) => [...freeIdentifiers(formula).keys()]);
    const gone = names.find((name) => scope.get(name)?.droppedIn !== undefined);
    if (gone === undefined) continue;
    const { code, message, hint } = disappeared(gone, scope.get(gone)!);
    findings.error(code, at(event.name, event.name.text), `${message}, but the inherited ${label} uses it`, hint);
    return false;
  }
  return true;
}

/** An extended initialisation may give values to the variables that the abstract one leaves open. */
function inheritedActions(base: CheckedEvent | undefined): CheckedAction[] {
  return base?.actions.filter(({ generated }) => !generated) ?? [];
}

function inheritNames(base: CheckedEvent, { scope, labels }: ClauseChecker): void {
  for (const [name, meaning] of settledMeanings('parameter', base.name, base.parameters, base.faultyNames)) {
    scope.set(name, meaning);
  }
  for (const { label, origin } of base.guards) labels.reserve(label, `a guard inherited from ${origin.component}`);
  for (const { label, origin } of inheritedActions(base))
    labels.reserve(label, `an action inherited from ${origin.component}`);
}
