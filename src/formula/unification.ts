import type { TypePattern } from './signature.js';
import { PREDICATE, pairType, printType, setType, type Type } from './type.js';

/** A type that may still have holes. */
export type TypeTerm =
  | Type
  | Hole
  | { readonly kind: 'set'; readonly element: TypeTerm }
  | { readonly kind: 'pair'; readonly left: TypeTerm; readonly right: TypeTerm };

interface Hole {
  readonly kind: 'hole';
  filling: TypeTerm | undefined;
}

export function hole(): TypeTerm {
  return { kind: 'hole', filling: undefined };
}

function follow(term: TypeTerm): TypeTerm {
  let current = term;
  while (current.kind === 'hole' && current.filling) current = current.filling;
  return current;
}

/** The term for a pattern; its variables become the holes in `variables`. */
export function termOf(pattern: TypePattern, variables: (TypeTerm | undefined)[]): TypeTerm {
  switch (pattern.kind) {
    case 'fixed':
      return pattern.type;
    case 'variable':
      return (variables[pattern.index] ??= hole());
    case 'set':
      return { kind: 'set', element: termOf(pattern.element, variables) };
    case 'pair':
      return { kind: 'pair', left: termOf(pattern.left, variables), right: termOf(pattern.right, variables) };
  }
}

function occurs(sought: Hole, within: TypeTerm): boolean {
  const term = follow(within);
  if ('key' in term) return false;
  if (term.kind === 'set') return occurs(sought, term.element);
  if (term.kind === 'pair') return occurs(sought, term.left) || occurs(sought, term.right);
  return term === sought;
}

export function unify(first: TypeTerm, second: TypeTerm): boolean {
  const a = follow(first);
  const b = follow(second);
  if (a === b) return true;
  if (a.kind === 'hole') {
    if (b === PREDICATE || occurs(a, b)) return false;
    a.filling = b;
    return true;
  }
  if (b.kind === 'hole') return unify(b, a);
  if (a.kind === 'set' && b.kind === 'set') return unify(a.element, b.element);
  return a.kind === 'pair' && b.kind === 'pair' && unify(a.left, b.left) && unify(a.right, b.right);
}

/** The type that a term has become, or nothing while it has a hole. */
export function solved(unsolved: TypeTerm): Type | undefined {
  const term = follow(unsolved);
  if ('key' in term) return term;
  if (term.kind === 'hole') return undefined;
  if (term.kind === 'set') {
    const element = solved(term.element);
    return element && setType(element);
  }
  const left = solved(term.left);
  const right = solved(term.right);
  return left && right && pairType(left, right);
}

/** Closes each hole that is left in a term with a type from `next`. */
export function fillHoles(unsolved: TypeTerm, next: () => Type): void {
  const term = follow(unsolved);
  if ('key' in term) return;
  if (term.kind === 'hole') term.filling = next();
  else if (term.kind === 'set') fillHoles(term.element, next);
  else for (const side of [term.left, term.right]) fillHoles(side, next);
}

export function printTerm(unsolved: TypeTerm): string {
  const term = follow(unsolved);
  if ('key' in term) return printType(term);
  if (term.kind === 'hole') return '?';
  if (term.kind === 'set') return `ℙ(${printTerm(term.element)})`;
  const right = printTerm(term.right);
  return `${printTerm(term.left)} × ${follow(term.right).kind === 'pair' ? `(${right})` : right}`;
}
