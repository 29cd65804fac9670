import { conjunction, isWholeSet } from '../../formula/construct.js';
import { identifier, type Binder, type Formula, type Identifier } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import type { Sequent } from '../../formula/sequent.js';
import { forall, instantiate } from '../../formula/substitution.js';

const MOST_INSTANCES = 27;

/**
 * Weakens a `∀` to its instances for the identifiers that the sub-goal speaks of. That is how an invariant usually
 * serves to prove itself after an event, and the instances, having no variables, get lemmas of their own.
 */
export function grounder(subGoal: Sequent, whole: Sequent): (premise: Formula) => Formula {
  const parts = [subGoal.goal, ...subGoal.hypotheses.slice(whole.hypotheses.length)];
  const names = new Map(parts.flatMap((part) => [...freeIdentifiers(part)]));
  const all = [...names.values()].filter((one) => !isWholeSet(one));
  const opened = all.filter(({ name }) => !freeIdentifiers(whole.goal).has(name));
  const ground = (premise: Formula): Formula => {
    if (premise.op === 'and') return conjunction(premise.args.map(ground));
    if (premise.op !== 'forall') return premise;
    return (
      instancesOf(premise, all, true) ??
      instancesOf(premise, opened, true) ??
      instancesOf(premise, opened, false) ??
      premise
    );
  };
  return ground;
}

/** Nothing if there would be too many. A variable that no value fits stays quantified. */
function instancesOf(premise: Binder, values: readonly Identifier[], mayRepeat: boolean): Formula | undefined {
  const kept: Identifier[] = [];
  let tuples: Identifier[][] = [[]];
  for (const { type } of premise.bindings) {
    const fitting = values.filter((value) => value.type === type);
    if (fitting.length === 0) {
      // No user can write such a name.
      kept.push(identifier(`?${kept.length}`, type));
      fitting.push(kept.at(-1)!);
    }
    tuples = tuples.flatMap((tuple) =>
      fitting.filter((value) => mayRepeat || !tuple.includes(value)).map((value) => [...tuple, value]),
    );
    if (tuples.length === 0 || tuples.length > MOST_INSTANCES) return undefined;
  }
  return conjunction(tuples.map((tuple) => forall(kept, instantiate(premise, tuple)[0]!)));
}
