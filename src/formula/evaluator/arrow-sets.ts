import type { ArrowProperties } from '../arrows.js';
import { every, filter, flatMap, ifDecided, undecided } from './budget.js';
import { converse, domain, isFunction, range } from './relations.js';
import { isInfinite, isSubset, powerSet, product } from './sets.js';
import { FiniteSet, LazySet, Pair, isEmpty, listed, power, type SetValue, type Value } from './value.js';

/** The set `source ⋆ target` for an arrow `⋆`. */
export function arrowSet(arrow: ArrowProperties, source: SetValue, target: SetValue): SetValue {
  const { functional, injective, total, surjective } = arrow;
  const relations = powerSet(product(source, target));
  if (!functional && !total && !surjective) return relations;

  const conditions: ((relation: SetValue) => boolean)[] = [
    (relation) => source.isWhole() || isSubset(domain(relation), source),
    (relation) => target.isWhole() || isSubset(range(relation), target),
    (relation) => !functional || isFunction(relation),
    (relation) => !injective || isFunction(converse(relation)),
    (relation) => !total || isSubset(source, domain(relation)),
    (relation) => !surjective || isSubset(target, range(relation)),
  ];
  const has = (value: Value): boolean => every(conditions, (condition) => condition(value as SetValue));

  const candidates = (): Iterable<Value> => {
    if (total && isEmpty(target) && !isEmpty(source)) return [];
    if (!functional || (!total && isInfinite(source))) return relations.members();
    const points = listed(source).items;
    return points.length > MAXIMUM_POINTS ? undecided() : functions(points, target, total, []);
  };
  const set: SetValue = new LazySet({
    members: () => filter(candidates(), has),
    has,
    size: () => {
      const [points, values] = [ifDecided(() => source.size()), ifDecided(() => target.size())];
      const isPlain = functional && !injective && !surjective;
      if (isPlain && typeof points === 'bigint' && typeof values === 'bigint')
        return power(total ? values : values + 1n, points);
      // With ∅ aside, there is a member for each pair: the pair alone, or a constant function changed at that pair.
      const isLarge = total ? isPlain && values !== 1n : !surjective;
      if (isLarge && points !== undefined && values !== undefined && isInfinite(relations)) return 'infinite';
      return listed(set).size();
    },
  });
  return set;
}

/** Bounds the depth of `functions`. */
const MAXIMUM_POINTS = 200;

function functions(
  points: readonly Value[],
  target: SetValue,
  total: boolean,
  chosen: readonly Pair[],
): Iterable<Value> {
  const [point, ...rest] = points;
  if (point === undefined) return [new FiniteSet(chosen)];
  const defined = (): Iterable<Value> =>
    flatMap(target.members(), (value) => functions(rest, target, total, [...chosen, new Pair(point, value)]));
  return total ? defined() : flatMap([() => functions(rest, target, total, chosen), defined], (part) => part());
}
