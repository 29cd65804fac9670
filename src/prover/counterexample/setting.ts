import { isWholeSet } from '../../formula/construct.js';
import { withBudget } from '../../formula/evaluator/budget.js';
import { evaluate } from '../../formula/evaluator/evaluate.js';
import { FiniteSet, type Value } from '../../formula/evaluator/value.js';
import type { Formula } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import type { Constraint } from './constraints.js';
import { storable } from './draft.js';

/** What one attempt of the search takes as given. */
export interface Setting {
  readonly carriers: Map<string, number>;
  /** Values to start from. */
  readonly values: Map<string, Value>;
  /** The identifiers whose values stay: members of enumerated sets, and what is defined from those and literals. */
  readonly fixed: Set<string>;
  /** The hypotheses `c = E` that hold because `c` was given the value of `E`. */
  readonly definitions: Map<Constraint, Definition>;
}

export interface Definition {
  readonly name: string;
  readonly expression: Formula;
}

export interface Sizing {
  /** How many members to give a set that the hypotheses do not enumerate. */
  readonly sizeOf: (name: string) => number;
  /** Whether to take the members of `S = {a, b}` as distinct, which is nearly always what is meant. */
  readonly distinct: boolean;
}

export function chooseSetting(constraints: readonly Constraint[], sizing: Sizing, steps: number): Setting {
  const setting: Setting = { carriers: new Map(), values: new Map(), fixed: new Set(), definitions: new Map() };
  const divisions = divisionsOf(constraints, sizing.distinct);
  for (const carrier of new Set(constraints.flatMap(({ carriers }) => [...carriers]))) {
    populate(carrier, divisions, sizing, setting);
  }
  let untried = constraints.filter(({ predicate, wanted }) => wanted && predicate.op === 'equal');
  for (let count = -1; count < setting.definitions.size;) {
    count = setting.definitions.size;
    untried = untried.filter((constraint) => !tryToDefine(constraint, setting, steps));
  }
  return setting;
}

/** For each set, the parts that the hypotheses divide it into; an enumeration if there is one. */
function divisionsOf(constraints: readonly Constraint[], distinct: boolean): Map<string, readonly Formula[]> {
  const divisions = new Map<string, readonly Formula[]>();
  const isEnumeration = (parts: readonly Formula[]): boolean => parts.every(({ op }) => op === 'extension');
  for (const { predicate, wanted } of constraints) {
    if (!wanted || !(predicate.op === 'partition' || (predicate.op === 'equal' && distinct))) continue;
    const isReversed = predicate.op === 'equal' && predicate.args[0]!.op !== 'identifier';
    const [whole, ...rest] = isReversed ? predicate.args.toReversed() : predicate.args;
    const parts = rest.flatMap((part) => (part.op === 'union' ? part.args : [part]));
    if (whole!.op !== 'identifier' || (predicate.op === 'equal' && parts.length === 1 && !isEnumeration(parts)))
      continue;
    const earlier = divisions.get(whole!.name);
    if (!earlier || (!isEnumeration(earlier) && isEnumeration(parts))) divisions.set(whole!.name, parts);
  }
  return divisions;
}

/** Makes the members of a carrier set, part by part. */
function populate(
  carrier: string,
  divisions: ReadonlyMap<string, readonly Formula[]>,
  { sizeOf }: Sizing,
  { carriers, values, fixed }: Setting,
): void {
  let count = 0;
  const visited = new Set<string>();
  const membersOf = (name: string): Value[] => {
    visited.add(name);
    return divisions.get(name)?.flatMap(fill) ?? Array.from({ length: sizeOf(name) }, () => count++);
  };
  const fill = (part: Formula): Value[] => {
    if (part.op === 'identifier' && !visited.has(part.name)) {
      const members = membersOf(part.name);
      values.set(part.name, new FiniteSet(members));
      return members;
    }
    if (part.op !== 'extension') return [];
    return part.args.flatMap((member) => {
      if (member.op !== 'identifier') return [count++];
      if (!fixed.has(member.name)) values.set(member.name, count++);
      fixed.add(member.name);
      return [values.get(member.name)!];
    });
  };
  membersOf(carrier);
  carriers.set(carrier, Math.max(count, 1));
}

/** Fixes the identifier that an equation defines. Tells whether it was ready for that, whatever came of it. */
function tryToDefine(
  constraint: Constraint,
  { carriers, values, fixed, definitions }: Setting,
  steps: number,
): boolean {
  const { predicate } = constraint;
  const isGiven = (formula: Formula): boolean =>
    [...freeIdentifiers(formula).values()].every((identifier) => fixed.has(identifier.name) || isWholeSet(identifier));
  const [target, expression] = (isGiven(predicate.args[0]!) ? predicate.args.toReversed() : predicate.args) as [
    Formula,
    Formula,
  ];
  if (target.op !== 'identifier' || isGiven(target) || !isGiven(expression)) return false;
  const value = evaluate(expression, { carriers, values }, steps);
  if (typeof value === 'string') return true;
  const plain = withBudget(steps, () => storable(value));
  values.set(target.name, typeof plain === 'string' ? value : plain);
  fixed.add(target.name);
  definitions.set(constraint, { name: target.name, expression });
  return true;
}
