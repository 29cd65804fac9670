import { beforeAfter, sameAssignment, type Assignment } from '../../formula/assignment.js';
import { TRUTH, conjunction, conjunctsOf, make } from '../../formula/construct.js';
import type { Formula } from '../../formula/formula.js';
import { freeIdentifiers, isPrimed, primed } from '../../formula/identifiers.js';
import { exists, tidyQuantifiers } from '../../formula/substitution.js';
import { assignmentWellDefinedness, notEmpty } from '../../formula/well-definedness.js';
import { assignedBy, type CheckedAction } from '../check/checked.js';
import { actionName, assuming, type Chain } from './hypotheses.js';
import type { ElementName, Obligation } from './obligation.js';
import { isTrivial, obligation, unlessTrivial, type Link } from './predicates.js';
import { choicesOf, type Transition } from './transition.js';

function isAmong(actions: readonly CheckedAction[], { assignment }: CheckedAction): boolean {
  return actions.some((other) => sameAssignment(other.assignment, assignment));
}

/** WD and FIS of an event's actions. They may rely on the abstract actions, which are known to be defined and feasible. */
export function actionObligations(step: Transition): Obligation[] {
  const mayRely = !witnessesPresupposeActions(step);
  const abstractActions = mayRely ? step.abstractActions : [];
  const parameterWitnesses = mayRely ? step.witnessChoices.filter(({ names }) => !names.some(isPrimed)) : [];
  const abstractChoices = choicesOf(abstractActions).map(({ predicate, source }) => ({
    predicate: step.abstractly(predicate),
    source,
  }));
  const hypotheses = assuming(step.enabled, [...parameterWitnesses, ...abstractChoices]);
  return step.event.actions
    .filter((action) => !isAmong(abstractActions, action))
    .flatMap((action) => [...WD(step, action, hypotheses), ...FIS(step, action, hypotheses)]);
}

/**
 * Whether an abstract parameter gets its value from an action that may have no outcome. The abstract guards are then
 * shown on the assumption that it has one, and leaning on the abstract event to show that would be circular.
 */
function witnessesPresupposeActions({ event }: Transition): boolean {
  const witnesses = event.witnesses.filter(({ subject }) => !isPrimed(subject.name));
  return event.actions.some(
    ({ assignment }) =>
      assignment.targets.some(({ name }) =>
        witnesses.some(({ predicate }) => freeIdentifiers(predicate).has(`${name}'`)),
      ) && !(isTrivial(feasibility(assignment)) && isTrivial(assignmentWellDefinedness(assignment))),
  );
}

function sourcesOf(step: Transition, action: CheckedAction): ElementName[] {
  return action.origin.component === step.machine.name ? [actionName(action)] : [step.source, actionName(action)];
}

function WD(step: Transition, action: CheckedAction, hypotheses: Chain): Obligation[] {
  const goal = assignmentWellDefinedness(action.assignment);
  return unlessTrivial(obligation('WD', [step.name, action.label], hypotheses, goal, sourcesOf(step, action)));
}

/** A non-deterministic action has an outcome. */
function FIS(step: Transition, action: CheckedAction, hypotheses: Chain): Obligation[] {
  const goal = feasibility(action.assignment);
  return unlessTrivial(obligation('FIS', [step.name, action.label], hypotheses, goal, sourcesOf(step, action)));
}

function feasibility(assignment: Assignment): Formula {
  switch (assignment.kind) {
    case 'becomesEqual':
      return TRUTH;
    case 'becomesMember':
      return notEmpty(assignment.set);
    case 'becomesSuchThat':
      return tidyQuantifiers(exists(assignment.targets.map(primed), assignment.predicate));
  }
}

/** The invariants hold after the event. */
export function INV(step: Transition, invariants: readonly Link[]): Obligation[] {
  const isAffected = (predicate: Formula): boolean =>
    step.isInitialisation || [...freeIdentifiers(predicate).keys()].some((name) => step.assigns(name));
  return invariants
    .filter(({ predicate, theorem }) => !theorem && !isTrivial(predicate) && isAffected(predicate))
    .map(({ label, predicate, source }) => {
      const goal = step.after(predicate);
      return obligation('INV', [step.name, label], step.withWitnesses(goal), goal, [step.source, source]);
    });
}

/** What the event does is something that the abstract actions allow. */
export function SIM(step: Transition): Obligation[] {
  const { abstractActions, event, machine } = step;
  return abstractActions
    .filter(
      ({ assignment }) =>
        assignment.kind !== 'becomesEqual' || assignment.targets.some(({ name }) => machine.variables.has(name)),
    )
    .flatMap((action, i) => {
      // Rodin looks for the repeated action by its place in this list, which is not always its place in the event.
      // Asking both ways gives Rodin's obligations, and never loses one that is needed.
      if (isAmong(event.actions, action) && isAmong(event.actions, abstractActions[i]!)) return [];
      const demand = simulation(action.assignment, step);
      if (isTrivial(demand)) return [];
      const goal = step.resolved(demand);
      const sources = [step.source, actionName(action)];
      return obligation('SIM', [step.name, action.label], step.withWitnesses(goal), goal, sources);
    });
}

/** `x ≔ E` for a dropped variable defines `x'`, so it asks for nothing. */
function simulation(assignment: Assignment, { machine }: Transition): Formula {
  const relation = beforeAfter(assignment);
  if (assignment.kind !== 'becomesEqual') return tidyQuantifiers(relation);
  const kept = conjunctsOf(relation).filter((_, i) => machine.variables.has(assignment.targets[i]!.name));
  return conjunction(kept);
}

/** The event leaves alone the abstract variables that the abstract event leaves alone. */
export function EQL(step: Transition): Obligation[] {
  return assignedBy(step.event.actions)
    .filter(({ name }) => step.abstraction?.variables.has(name) && !step.abstractEffects.has(name))
    .map((variable) => {
      const goal = make('equal', step.after(variable), variable);
      const source: ElementName = { component: step.machine.name, kind: 'variable', label: variable.name };
      return obligation('EQL', [step.name, variable.name], step.withActions(goal), goal, [step.source, source]);
    });
}
