import { rightHandSides } from '../../formula/assignment.js';
import type { Formula } from '../../formula/formula.js';
import { freeIdentifiers, unprimed } from '../../formula/identifiers.js';
import { printType, type Type } from '../../formula/type.js';
import type { Declaration, Event } from '../../model/component.js';
import { checkActions } from './actions.js';
import { INITIALISATION, type CheckedAction, type CheckedEvent, type CheckedGuard } from './checked.js';
import { ClauseChecker } from './clauses.js';
import { at } from './findings.js';
import { disappeared, presentState } from './name-rules.js';
import { abstractEventsOf, checkConvergence } from './refinement.js';
import { Scope, declare, describe, elementName, settleTypes, settledMeanings } from './scope.js';
import type { MachineSetting } from './setting.js';
import { checkWitnesses } from './witnesses.js';

export function checkEvent(written: Event, setting: MachineSetting): CheckedEvent | undefined {
  const { machine, findings } = setting;
  const name = written.name.text;
  const event = name === INITIALISATION ? withoutGuards(written, setting) : written;
  const abstract = abstractEventsOf(event, setting);
  if (!abstract || !abstractParametersAreFree(event, abstract, setting)) return undefined;

  const scope = new Scope(setting.scope);
  const clauses = new ClauseChecker(scope, findings, name);
  const base = event.extended ? abstract[0] : undefined;
  const inherited = base ? inherit(event, base, clauses, setting) : { guards: [], actions: [] };
  const declared = event.parameters.filter((parameter) =>
    declare(parameter, { role: 'parameter', owner: name, type: undefined }, scope, findings),
  );
  const origin = { component: machine.name.text, event: name };
  const guards = clauses
    .predicates(event.guards, 'guard', ({ theorem }) => presentState(theorem ? origin.component : undefined))
    .map((guard) => ({ ...guard, origin }));
  const { types, faultyNames } = settleTypes(declared, 'guard', scope, findings);
  if (!declared.every((parameter) => keepsItsType(parameter, types, name, abstract, setting))) return undefined;

  return {
    name,
    convergence: checkConvergence(event, abstract, setting),
    refines: abstract.map((each) => each.name),
    parameters: new Map([...(base?.parameters ?? []), ...types]),
    faultyNames: [...(base?.faultyNames ?? []), ...faultyNames],
    guards: [...inherited.guards, ...guards],
    actions: checkActions(event, inherited.actions, clauses, setting),
    witnesses: checkWitnesses(event, abstract, scope, setting),
  };
}

function withoutGuards(initialisation: Event, { findings }: MachineSetting): Event {
  const refuse = (label: Declaration['name'], what: string): undefined =>
    findings.error(
      'initialisation-guarded',
      at(label, elementName(INITIALISATION, label.text)),
      `${INITIALISATION} cannot have ${what}`,
    );
  for (const { name } of initialisation.parameters) {
    refuse(name, 'parameters');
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

/** Takes over the parameters and labels of the event that is extended, and gives its usable guards and actions. */
function inherit(
  event: Event,
  base: CheckedEvent,
  { scope, labels }: ClauseChecker,
  { findings }: MachineSetting,
): { guards: CheckedGuard[]; actions: CheckedAction[] } {
  for (const [name, meaning] of settledMeanings('parameter', base.name, base.parameters, base.faultyNames)) {
    scope.set(name, meaning);
  }
  const reported = new Set<string>();
  const isUsable = (what: string, formulas: readonly Formula[]): boolean => {
    const names = formulas.flatMap((formula) => [...freeIdentifiers(formula).keys()].map(unprimed));
    const gone = names.find((name) => scope.get(name)?.droppedIn !== undefined);
    if (gone === undefined) return true;
    if (reported.has(gone)) return false;
    reported.add(gone);
    const { code, message, hint } = disappeared(gone, scope.get(gone)!);
    findings.error(code, at(event.name, event.name.text), `the inherited ${what} uses ${gone}, but ${message}`, hint);
    return false;
  };
  for (const { label, origin } of base.guards) labels.reserve(label, `a guard inherited from ${origin.component}`);
  // An extended initialisation may give values to the variables that the abstract one leaves open.
  const actions = base.actions.filter(({ generated }) => !generated);
  for (const { label, origin } of actions) labels.reserve(label, `an action inherited from ${origin.component}`);
  return {
    guards: base.guards.filter(({ label, predicate, theorem }) => theorem || isUsable(`guard ${label}`, [predicate])),
    actions: actions.filter(({ label, assignment }) =>
      isUsable(`action ${label}`, [...assignment.targets, ...rightHandSides(assignment)]),
    ),
  };
}
