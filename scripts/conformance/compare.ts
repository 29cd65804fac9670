import { sequentOf, type Obligation } from '../../src/builders/obligations/obligation.js';
import { flatten } from '../../src/formula/construct.js';
import { digest } from '../../src/formula/digest.js';
import type { Formula } from '../../src/formula/formula.js';
import { print } from '../../src/formula/printer.js';
import { readFormula, readType } from '../../src/formula/read.js';
import type { Type } from '../../src/formula/type.js';
import type { PredicateSet, RodinSequent } from '../../src/model/rodin/obligations-file.js';

export interface Difference {
  readonly name: string;
  readonly kind: 'missing' | 'extra' | 'goal' | 'hypotheses';
  /** What only Rodin has, and what only we have. */
  readonly theirs: readonly string[];
  readonly ours: readonly string[];
}

/** Predicates by their meaning up to bound names, type annotations and brackets, each with a way to show it. */
type Predicates = Map<string, Formula | string>;

/** Where a component's obligations differ from those in its `.bpo`. */
export function compareObligations(
  obligations: readonly Obligation[],
  expected: readonly RodinSequent[],
): Difference[] {
  const unmatched = new Map(obligations.map((obligation) => [obligation.name, obligation]));
  const differences = expected.flatMap((sequent): Difference | [] => {
    const { name } = sequent;
    const obligation = unmatched.get(name);
    if (!obligation) return { name, kind: 'missing', theirs: [sequent.goal], ours: [] };
    unmatched.delete(name);
    const { types, predicates } = resolve(sequent.hypotheses);
    return (
      difference(name, 'goal', new Map([readPredicate(sequent.goal, types)]), [obligation.goal]) ??
      difference(name, 'hypotheses', predicates, sequentOf(obligation).hypotheses) ??
      []
    );
  });
  const extra = [...unmatched.values()].map(({ name, goal }): Difference => ({
    name,
    kind: 'extra',
    theirs: [],
    ours: [print(goal)],
  }));
  return [...differences, ...extra];
}

function difference(
  name: string,
  kind: Difference['kind'],
  rodin: Predicates,
  formulas: readonly Formula[],
): Difference | undefined {
  const own: Predicates = new Map(formulas.map((formula) => [keyOf(formula), formula]));
  const onlyIn = (one: Predicates, other: Predicates): string[] =>
    [...one].filter(([key]) => !other.has(key)).map(([, shown]) => (typeof shown === 'string' ? shown : print(shown)));
  const [theirs, ours] = [onlyIn(rodin, own), onlyIn(own, rodin)];
  return theirs.length + ours.length > 0 ? { name, kind, theirs, ours } : undefined;
}

const keys = new WeakMap<Formula, string>();

function keyOf(formula: Formula): string {
  if (!keys.has(formula)) keys.set(formula, digest(flatten(formula)));
  return keys.get(formula)!;
}

/** A predicate that cannot be read equals none of ours. */
function readPredicate(text: string, types: ReadonlyMap<string, Type>): [string, Formula | string] {
  const read = readFormula(text, 'predicate', types);
  return read.ok ? [keyOf(read.value), read.value] : [text, `${text} (${read.fault.message})`];
}

interface Hypotheses {
  readonly types: Map<string, Type>;
  readonly predicates: Predicates;
}

const resolved = new WeakMap<PredicateSet, Hypotheses>();

function resolve(set: PredicateSet): Hypotheses {
  const known = resolved.get(set);
  if (known) return known;
  const parent = set.parent && resolve(set.parent);
  const hypotheses = { types: new Map(parent?.types), predicates: new Map(parent?.predicates) };
  for (const [name, text] of set.types) {
    const type = readType(text);
    if (type.ok) hypotheses.types.set(name, type.value);
  }
  for (const text of set.predicates) hypotheses.predicates.set(...readPredicate(text, hypotheses.types));
  resolved.set(set, hypotheses);
  return hypotheses;
}
