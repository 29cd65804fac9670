import { FormulaMap } from '../../formula/collections.js';
import { make } from '../../formula/construct.js';
import type { Formula } from '../../formula/formula.js';

/** A predicate with a truth value. */
export type Claim = readonly [predicate: Formula, truth: boolean];

export function stated([predicate, truth]: Claim): Formula {
  return truth ? predicate : make('not', predicate);
}

/** What a claim about a connective comes to: that all of the parts hold, or that some part does. Order is read as `≤`. */
export interface Parts {
  readonly all: boolean;
  readonly claims: readonly Claim[];
}

export function partsOf({ op, args }: Formula, truth: boolean): Parts | undefined {
  const [p, q] = args as [Formula, Formula];
  const each = (predicates: readonly Formula[]): Claim[] => predicates.map((predicate) => [predicate, truth]);
  switch (op) {
    case 'true':
    case 'and':
      return { all: truth, claims: each(args) };
    case 'false':
    case 'or':
      return { all: !truth, claims: each(args) };
    case 'not':
      return { all: true, claims: [[p, !truth]] };
    case 'implies':
      return { all: !truth, claims: [[p, !truth], ...each([q])] };
    case 'iff':
      return { all: truth, claims: each([make('implies', p, q), make('implies', q, p)]) };
    case 'less':
      return { all: true, claims: [[make('lessEqual', q, p), !truth]] };
    case 'greater':
      return { all: true, claims: [[make('lessEqual', p, q), !truth]] };
    case 'greaterEqual':
      return { all: true, claims: [[make('lessEqual', q, p), truth]] };
    default:
      return undefined;
  }
}

/** Whether the claims contradict each other by their connectives alone, with no case split. */
export function areContradictory(claims: readonly Claim[]): boolean {
  const known = new FormulaMap<boolean>();
  const alternatives: (readonly Claim[])[] = [];

  const isConsistent = ([predicate, truth]: Claim): boolean => {
    const before = known.get(predicate);
    if (before !== undefined) return before === truth;
    known.set(predicate, truth);
    const parts = partsOf(predicate, truth);
    if (parts && !parts.all) alternatives.push(parts.claims);
    return !parts?.all || parts.claims.every(isConsistent);
  };
  const isRefuted = ([predicate, truth]: Claim): boolean => {
    if (known.get(predicate) === !truth) return true;
    const parts = partsOf(predicate, truth);
    return parts !== undefined && (parts.all ? parts.claims.some(isRefuted) : parts.claims.every(isRefuted));
  };

  if (!claims.every(isConsistent)) return true;
  for (let size = -1; size < known.size;) {
    size = known.size;
    for (const choices of alternatives) {
      const [first, second] = choices.filter((choice) => !isRefuted(choice));
      if (!first || (!second && !isConsistent(first))) return true;
    }
  }
  return false;
}
