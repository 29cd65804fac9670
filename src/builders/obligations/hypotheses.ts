import {
  contextsOf,
  refinementChain,
  type CheckedAction,
  type CheckedComponent,
  type CheckedEvent,
  type CheckedPredicate,
  type Dependencies,
} from '../check/checked.js';
import type { ElementName, Hypothesis } from './obligation.js';

export type Chain = Hypothesis | undefined;

/** A hypothesis that is in no chain yet. */
export type Fact = Omit<Hypothesis, 'previous'>;

export function assuming(chain: Chain, facts: readonly Fact[]): Chain {
  return facts.reduce<Chain>((previous, { predicate, source }) => ({ predicate, source, previous }), chain);
}

export function ownFacts(component: CheckedComponent): (Fact & CheckedPredicate)[] {
  const [kind, predicates] =
    component.kind === 'context'
      ? (['axiom', component.axioms] as const)
      : (['invariant', component.invariants] as const);
  return predicates.map((each) => ({ ...each, source: { component: component.name, kind, label: each.label } }));
}

/** What a component may assume before its own axioms or invariants: the axioms in scope, then the abstract invariants. */
export function inheritedHypotheses(
  component: CheckedComponent,
  dependencies: Dependencies,
): { axioms: Chain; all: Chain } {
  const axioms = assuming(undefined, contextsOf(component, dependencies).flatMap(ownFacts));
  const abstractions = component.kind === 'machine' ? refinementChain(component.refines, dependencies) : [];
  return { axioms, all: assuming(axioms, abstractions.flatMap(ownFacts)) };
}

export function guardFacts({ guards }: CheckedEvent): (Fact & CheckedPredicate)[] {
  return guards.map((guard) => ({ ...guard, source: { ...guard.origin, kind: 'guard', label: guard.label } }));
}

export function actionName({ origin, label, generated }: CheckedAction): ElementName {
  return generated ? eventName(origin.component, origin.event) : { ...origin, kind: 'action', label };
}

export function eventName(component: string, label: string): ElementName {
  return { component, kind: 'event', label };
}

export function componentName({ name, kind }: CheckedComponent): ElementName {
  return { component: name, kind, label: name };
}
