import { isWholeSet } from '../../formula/construct.js';
import type { Formula } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import type { Sequent } from '../../formula/sequent.js';

/** Ways to choose hypotheses, roughly from the fewest to the most. */
export type Ring = 'inner' | 'near' | 'wide' | 'all';

const known = new WeakMap<Formula, readonly string[]>();

/** Carrier sets relate nearly everything to everything, so they count only where a formula has no other name. */
function namesIn(formula: Formula): readonly string[] {
  let names = known.get(formula);
  if (!names)
    known.set(
      formula,
      (names = [...freeIdentifiers(formula).values()].filter((one) => !isWholeSet(one)).map(({ name }) => name)),
    );
  return names;
}

export function relevantHypotheses({ hypotheses, goal, firstOwn }: Sequent, ring: Ring): readonly Formula[] {
  if (ring === 'all') return hypotheses;
  const names = new Set([goal, ...hypotheses.slice(firstOwn)].flatMap(namesIn));
  const isWithin = (formula: Formula): boolean => namesIn(formula).every((name) => names.has(name));
  if (ring === 'inner') return hypotheses.filter(isWithin);
  const seeds = new Set(ring === 'near' ? namesIn(goal) : names);
  for (const formula of hypotheses.filter((one) => namesIn(one).some((name) => seeds.has(name)))) {
    for (const name of namesIn(formula)) names.add(name);
  }
  return hypotheses.filter(isWithin);
}
