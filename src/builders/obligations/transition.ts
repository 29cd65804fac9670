import { beforeAfter } from '../../formula/assignment.js';
import { identifier, type Formula } from '../../formula/formula.js';
import { freeIdentifiers, isPrimed, primed } from '../../formula/identifiers.js';
import { substitute, tidyQuantifiers } from '../../formula/substitution.js';
import {
  INITIALISATION,
  assignedBy,
  eventsNamed,
  type CheckedAction,
  type CheckedEvent,
  type CheckedMachine,
  type CheckedWitness,
} from '../check/checked.js';
import { actionName, assuming, eventName, guardFacts, type Chain, type Fact } from './hypotheses.js';
import type { ElementName } from './obligation.js';
import { inSequence, type Step } from './predicates.js';

/** A hypothesis that constrains values which have no expression: after-values, or abstract parameters. */
export interface Choice extends Fact {
  readonly names: readonly string[];
}

/** The `E` of a witness `x = E` in which `x` is not free in `E`. */
export function witnessValue({ subject, predicate }: CheckedWitness): Formula | undefined {
  const [left, right] = predicate.args;
  if (predicate.op !== 'equal' || left?.op !== 'identifier' || left.name !== subject.name) return undefined;
  return freeIdentifiers(right!).has(subject.name) ? undefined : right;
}

export function choicesOf(actions: readonly CheckedAction[]): Choice[] {
  return actions
    .filter(({ assignment }) => assignment.kind !== 'becomesEqual')
    .map((action) => {
      const predicate = tidyQuantifiers(beforeAfter(action.assignment));
      return { predicate, source: actionName(action), names: [...freeIdentifiers(predicate).keys()].filter(isPrimed) };
    });
}

function determinedBy(actions: readonly CheckedAction[]): [string, Formula][] {
  return actions.flatMap(({ assignment }) =>
    assignment.kind === 'becomesEqual'
      ? assignment.targets.map(({ name }, i): [string, Formula] => [name, assignment.values[i]!])
      : [],
  );
}

function concerning(choices: readonly Choice[], formulas: readonly Formula[]): Choice[] {
  return choices.filter(({ names }) => names.some((name) => formulas.some((each) => freeIdentifiers(each).has(name))));
}

/** One step of a machine: an event together with the step of the abstraction that it refines. */
export class Transition {
  readonly name: string;
  readonly source: ElementName;
  readonly abstractEvents: readonly CheckedEvent[];
  /** Merged events all have the same actions; a new event refines one that has none. */
  readonly abstractActions: readonly CheckedAction[];
  readonly guards: readonly Step[];
  /** All that holds when the event is enabled. */
  readonly enabled: Chain;
  readonly witnessChoices: readonly Choice[];

  private readonly actionChoices: readonly Choice[];
  /** `x'` for each variable of the machine whose after-value is an expression, or is unchanged. */
  private readonly afterValues = new Map<string, Formula>();
  /** The values that witnesses give outright. */
  private readonly witnessed = new Map<string, Formula>();
  /** What stands for each variable, concrete or abstract, that the step may change. */
  private readonly changes = new Map<string, Formula>();

  constructor(
    readonly event: CheckedEvent,
    readonly machine: CheckedMachine,
    readonly abstraction: CheckedMachine | undefined,
    before: Chain,
  ) {
    this.name = event.name;
    this.source = eventName(machine.name, event.name);
    this.abstractEvents = eventsNamed(event.refines, abstraction);
    this.abstractActions = this.abstractEvents[0]?.actions ?? [];
    this.guards = inSequence(before, guardFacts(event));
    this.enabled = this.guards.at(-1) ?? before;
    this.actionChoices = choicesOf(event.actions);

    for (const [name, type] of machine.variables) this.afterValues.set(`${name}'`, identifier(name, type));
    for (const { name } of assignedBy(event.actions)) this.afterValues.delete(`${name}'`);
    for (const [name, value] of determinedBy(event.actions)) this.afterValues.set(`${name}'`, value);

    this.witnessChoices = event.witnesses.flatMap((witness) => {
      const { name } = witness.subject;
      const value = witnessValue(witness);
      if (value) this.witnessed.set(name, this.concretely(value));
      return value
        ? []
        : { predicate: this.concretely(witness.predicate), source: this.witnessName(witness), names: [name] };
    });

    const isDropped = (name: string): boolean => !machine.variables.has(name);
    const changed = [
      ...assignedBy(event.actions),
      ...assignedBy(this.abstractActions).filter(({ name }) => isDropped(name)),
    ];
    for (const variable of changed) this.changes.set(variable.name, this.resolved(primed(variable)));
    for (const [name, value] of determinedBy(this.abstractActions)) {
      if (isDropped(name)) this.changes.set(name, this.resolved(value));
    }
  }

  get isInitialisation(): boolean {
    return this.name === INITIALISATION;
  }

  witnessName({ subject }: CheckedWitness): ElementName {
    return { component: this.machine.name, kind: 'witness', event: this.name, label: subject.name };
  }

  /** Puts in the after-values that the concrete actions determine. */
  concretely(formula: Formula): Formula {
    return substitute(formula, this.afterValues);
  }

  /** Puts in the values that witnesses give to the abstract parameters. */
  abstractly(formula: Formula): Formula {
    return substitute(formula, new Map([...this.witnessed].filter(([name]) => !isPrimed(name))));
  }

  /** Puts in the values that the witnesses and the concrete actions determine. */
  resolved(formula: Formula): Formula {
    return substitute(this.concretely(formula), this.witnessed);
  }

  /** The value that a formula over the state has after the step. */
  after(formula: Formula): Formula {
    return substitute(formula, this.changes);
  }

  /** The guards, and the non-deterministic actions whose after-values the formulas mention. */
  withActions(...formulas: Formula[]): Chain {
    return assuming(this.enabled, concerning(this.actionChoices, formulas));
  }

  /** The same, with the non-deterministic witnesses that the goal needs. */
  withWitnesses(goal: Formula): Chain {
    const witnesses = concerning(this.witnessChoices, [goal]);
    return assuming(this.withActions(goal, ...witnesses.map(({ predicate }) => predicate)), witnesses);
  }
}
