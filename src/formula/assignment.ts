import { conjunction, make } from './construct.js';
import { equal, type Formula, type Identifier } from './formula.js';
import { primed } from './identifiers.js';

/** `f(x) ≔ E` is kept as `f ≔ f <+ {x ↦ E}`. In `predicate`, after-values are the free identifiers `x'`. */
export type Assignment =
  | { readonly kind: 'becomesEqual'; readonly targets: readonly Identifier[]; readonly values: readonly Formula[] }
  | { readonly kind: 'becomesMember'; readonly targets: readonly Identifier[]; readonly set: Formula }
  | { readonly kind: 'becomesSuchThat'; readonly targets: readonly Identifier[]; readonly predicate: Formula };

/** The formulas to the right of the assignment sign. */
export function rightHandSides(assignment: Assignment): readonly Formula[] {
  switch (assignment.kind) {
    case 'becomesEqual':
      return assignment.values;
    case 'becomesMember':
      return [assignment.set];
    case 'becomesSuchThat':
      return [assignment.predicate];
  }
}

/** How the after-values `x'` relate to the state before. */
export function beforeAfter(assignment: Assignment): Formula {
  const after = assignment.targets.map(primed);
  switch (assignment.kind) {
    case 'becomesEqual':
      return conjunction(after.map((target, i) => make('equal', target, assignment.values[i]!)));
    case 'becomesMember':
      return make('in', after[0]!, assignment.set);
    case 'becomesSuchThat':
      return assignment.predicate;
  }
}

export function sameAssignment(a: Assignment, b: Assignment): boolean {
  return (
    a === b || (allEqual(a.targets, b.targets) && a.kind === b.kind && allEqual(rightHandSides(a), rightHandSides(b)))
  );
}

function allEqual(a: readonly Formula[], b: readonly Formula[]): boolean {
  return a.length === b.length && a.every((formula, i) => equal(formula, b[i]!));
}
