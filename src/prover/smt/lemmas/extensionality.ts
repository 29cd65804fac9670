import { FormulaSet } from '../../../formula/collections.js';
import { make } from '../../../formula/construct.js';
import { equal, type Formula } from '../../../formula/formula.js';
import type { Axiom } from '../encoding/script.js';

const MOST_PAIRS = 24;

/**
 * The solver takes two sets with the same members for equal only once it has asked whether they are. This makes it
 * ask, about the sets that the goal uses as members or arguments and those that the hypotheses use so.
 */
export function comparisonsFor(goal: Formula, hypotheses: readonly Formula[]): Axiom[] {
  const own = [...new FormulaSet(setsAsValues(goal))];
  if (own.length === 0) return [];
  const others = [...new FormulaSet([...own, ...hypotheses.toReversed().flatMap(setsAsValues)])];
  const pairs = own.flatMap((a, i) =>
    others.slice(i + 1).flatMap((b) => (a.type === b.type && !equal(a, b) ? [[a, b]] : [])),
  );
  return pairs
    .slice(0, MOST_PAIRS)
    .map((pair) => ({ formula: make('or', make('equal', ...pair), make('notEqual', ...pair)) }));
}

function setsAsValues({ op, args }: Formula): Formula[] {
  const values =
    op === 'maplet' || op === 'extension'
      ? args
      : op === 'apply'
        ? args.slice(1)
        : op === 'in' || op === 'notIn'
          ? args.slice(0, 1)
          : [];
  return [...values.filter(({ type, reach }) => type.kind === 'set' && reach === 0), ...args.flatMap(setsAsValues)];
}
