import { isWholeSet } from '../../formula/construct.js';
import { digestOfJson } from '../../formula/data-digest.js';
import { digest } from '../../formula/digest.js';
import type { Formula } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import { namesIn, selectedFacts, type Fact, type Goal } from './goal.js';

function inView(goal: Goal): Formula[] {
  return [goal.claim, ...selectedFacts(goal).map(({ predicate }) => predicate)];
}

/** The unselected hypotheses that share a variable or constant with the claim or with a selected one. */
export function lassoed(goal: Goal): Fact[] {
  const identifiers = inView(goal).flatMap((formula) => [...freeIdentifiers(formula).values()]);
  const names = new Set(identifiers.filter((one) => !isWholeSet(one)).map(({ name }) => name));
  return goal.facts.filter(
    ({ isSelected, predicate }) =>
      !isSelected && [...freeIdentifiers(predicate).keys()].some((name) => names.has(name)),
  );
}

/** Stands for what a reviewer vouches for: the claim, and every hypothesis that a chain of shared names leads to. */
export function reviewStamp(goal: Goal): string {
  const all = [...goal.root.hypotheses, ...goal.facts.map(({ predicate }) => predicate)];
  const reached = new Set([...inView(goal), ...all.filter((formula) => namesIn(formula).size === 0)]);
  for (let size = 0; size < reached.size;) {
    size = reached.size;
    const names = new Set([...reached].flatMap((formula) => [...namesIn(formula).keys()]));
    for (const formula of all) if ([...namesIn(formula).keys()].some((name) => names.has(name))) reached.add(formula);
  }
  return digestOfJson([digest(goal.claim), [...new Set([...reached].map(digest))].sort()]);
}
