import { isWholeSet } from '../../src/formula/construct.js';
import { INTEGERS, NATURALS, NATURALS1, interval } from '../../src/formula/evaluator/integer-set.js';
import { printValue } from '../../src/formula/evaluator/print-value.js';
import { FiniteSet, Pair, keyOf } from '../../src/formula/evaluator/value.js';
import { bindingsOf } from '../../src/formula/formula.js';
import { freeIdentifiers } from '../../src/formula/identifiers.js';
import { BOOLEAN, INTEGER, carrierType, carriersOf, pairType, setType } from '../../src/formula/type.js';

export { Random } from '../../src/formula/evaluator/random.js';

export function randomType(random, depth = 2) {
  const shape = depth === 0 ? 0 : random.below(10);
  if (shape < 7) return random.pick([INTEGER, INTEGER, BOOLEAN, carrierType('S'), carrierType('S'), carrierType('T')]);
  if (shape < 9) return setType(randomType(random, depth - 1));
  return pairType(randomType(random, depth - 1), randomType(random, depth - 1));
}

const INFINITE_SETS = [INTEGERS, NATURALS, NATURALS1, interval(-Infinity, 0n)];

/** Small values that often coincide. Half of the relations are functions; an outermost set of integers may be infinite. */
export function randomValue(random, type, carriers, isOutermost = true) {
  const inner = (part) => randomValue(random, part, carriers, false);
  switch (type.kind) {
    case 'integer':
      return BigInt(random.chance(0.7) ? random.below(3) : random.below(11) - 4);
    case 'boolean':
      return random.chance(0.5);
    case 'carrier':
      return random.below(carriers.get(type.name));
    case 'pair':
      return new Pair(inner(type.left), inner(type.right));
    default: {
      if (isOutermost && type.element === INTEGER && random.chance(0.1)) return random.pick(INFINITE_SETS);
      const members = Array.from({ length: random.pick([0, 1, 1, 2, 2, 3, 4, 6]) }, () => inner(type.element));
      if (type.element.kind !== 'pair' || random.chance(0.5)) return new FiniteSet(members);
      return new FiniteSet(new Map(members.map((pair) => [keyOf(pair.left), pair])).values());
    }
  }
}

/** The free identifiers of some formulas, carrier sets aside. */
export function identifiersOf(formulas) {
  const all = new Map(formulas.flatMap((formula) => [...freeIdentifiers(formula)]));
  return [...all.values()].filter((identifier) => !isWholeSet(identifier));
}

export function randomInterpretation(random, formulas) {
  const names = new Set();
  const visit = (node) => {
    for (const { type } of [node, ...bindingsOf(node)]) carriersOf(type, names);
    node.args.forEach(visit);
  };
  formulas.forEach(visit);
  const carriers = new Map([...names].map((name) => [name, random.pick([1, 2, 2, 3])]));
  const values = new Map(identifiersOf(formulas).map(({ name, type }) => [name, randomValue(random, type, carriers)]));
  return { carriers, values };
}

export function describeInterpretation({ carriers, values }, formulas) {
  return [
    ...[...carriers].map(([name, size]) => `card(${name}) = ${size}`),
    ...identifiersOf(formulas).map(({ name, type }) => `${name} = ${printValue(values.get(name), type)}`),
  ].join(', ');
}
