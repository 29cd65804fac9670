import { conjunction, disjunction, make } from '../../formula/construct.js';
import { identifier, type Formula } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import { exists } from '../../formula/substitution.js';
import { INITIALISATION } from '../../model/component.js';
import { type CheckedEvent, type CheckedMachine } from '../check/checked.js';
import { componentName, type Chain } from './hypotheses.js';
import type { Obligation } from './obligation.js';
import { obligation } from './predicates.js';

/** Some event is enabled in every state that the invariants allow. */
export function DLF(machine: CheckedMachine, invariants: Chain): Obligation {
  return obligation('DLF', [], invariants, someEventIsEnabled(machine), [componentName(machine)]);
}

/** The machine stops only where its abstraction does. */
export function relativeDLF(machine: CheckedMachine, abstraction: CheckedMachine, invariants: Chain): Obligation {
  const goal = make('implies', someEventIsEnabled(abstraction), someEventIsEnabled(machine));
  return obligation('DLF', ['relative'], invariants, goal, [machine, abstraction].map(componentName));
}

function someEventIsEnabled({ events }: CheckedMachine): Formula {
  return disjunction(events.filter(({ name }) => name !== INITIALISATION).map(isEnabled));
}

/** A theorem among the guards follows from those before it, so it is no condition. */
function isEnabled({ parameters, guards }: CheckedEvent): Formula {
  const condition = conjunction(guards.filter(({ theorem }) => !theorem).map(({ predicate }) => predicate));
  const used = [...parameters].filter(([name]) => freeIdentifiers(condition).has(name));
  return exists(
    used.map(([name, type]) => identifier(name, type)),
    condition,
  );
}
