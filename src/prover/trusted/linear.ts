import { FormulaMap } from '../../formula/collections.js';
import type { Formula } from '../../formula/formula.js';
import { INTEGER } from '../../formula/type.js';
import { operandsOf } from './pattern.js';
import type { Claim } from './propositions.js';

/** `Σ coefficient ∗ unknown ≥ 0`, or `= 0`. Unknown 0 is the number one. No coefficient is zero. */
interface Constraint {
  readonly sum: ReadonlyMap<number, bigint>;
  readonly isEquation: boolean;
  /** The claims that it comes from, one bit each. */
  readonly sources: bigint;
}

const ONE = 0;
/** Elimination gives up rather than hold more constraints than this. */
const MAX_CONSTRAINTS = 300;

/** Whether linear arithmetic looks inside the term. Any other term is an unknown. */
export function isLinear(term: Formula): boolean {
  if (term.op === 'times') return operandsOf(term).some(({ op }) => op === 'integer');
  return term.op === 'integer' || term.op === 'plus' || term.op === 'minus' || term.op === 'negate';
}

/**
 * The indices of claims `a ≤ b`, `¬ a ≤ b` and `a = b` that no integers satisfy together, if Fourier–Motzkin
 * elimination finds such. Other claims are ignored.
 */
export function inconsistentClaims(claims: readonly Claim[]): number[] | undefined {
  const unknowns = new FormulaMap<number>();
  let constraints = claims.flatMap((claim, i) => constraintsOf(claim, 1n << BigInt(i), unknowns));
  while (constraints.length > 0 && constraints.length <= MAX_CONSTRAINTS) {
    const absurd = constraints.find(isAbsurd);
    if (absurd) return claims.flatMap((_, i) => ((absurd.sources >> BigInt(i)) & 1n ? [i] : []));
    constraints = eliminateOne(constraints.filter(hasUnknown));
  }
  return undefined;
}

function constraintsOf([{ op, args }, truth]: Claim, sources: bigint, unknowns: FormulaMap<number>): Constraint[] {
  const isEquation = op === 'equal' && truth && args[0]!.type === INTEGER;
  if (!isEquation && op !== 'lessEqual') return [];
  const sum = new Map<number, bigint>(truth ? [] : [[ONE, -1n]]);
  const add = (term: Formula, factor: bigint): void => {
    if (term.op === 'integer') return increase(sum, ONE, factor * term.value);
    if (!isLinear(term)) {
      if (!unknowns.has(term)) unknowns.set(term, unknowns.size + 1);
      return increase(sum, unknowns.get(term)!, factor);
    }
    if (term.op === 'plus') return term.args.forEach((arg) => add(arg, factor));
    const [a, b] = operandsOf(term) as [Formula, Formula];
    if (term.op === 'negate') return add(a, -factor);
    if (term.op === 'times' && a.op === 'integer') return add(b, factor * a.value);
    if (term.op === 'times' && b.op === 'integer') return add(a, factor * b.value);
    add(a, factor);
    add(b, -factor);
  };
  add(args[0]!, truth ? -1n : 1n);
  add(args[1]!, truth ? 1n : -1n);
  return [tightened({ sum, isEquation, sources })];
}

function increase(sum: Map<number, bigint>, unknown: number, amount: bigint): void {
  const total = (sum.get(unknown) ?? 0n) + amount;
  if (total === 0n) sum.delete(unknown);
  else sum.set(unknown, total);
}

function hasUnknown({ sum }: Constraint): boolean {
  return sum.size > (sum.has(ONE) ? 1 : 0);
}

function isAbsurd(constraint: Constraint): boolean {
  const constant = constraint.sum.get(ONE) ?? 0n;
  return !hasUnknown(constraint) && (constraint.isEquation ? constant !== 0n : constant < 0n);
}

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));

/** Divides by the unknowns' common factor, rounding the constant down as integers allow. */
function tightened(constraint: Constraint): Constraint {
  let divisor = 0n;
  for (const [unknown, value] of constraint.sum) if (unknown !== ONE) divisor = gcd(magnitude(value), divisor);
  if (divisor <= 1n) return constraint;
  const excess = (((constraint.sum.get(ONE) ?? 0n) % divisor) + divisor) % divisor;
  if (constraint.isEquation && excess !== 0n) return { ...constraint, sum: new Map([[ONE, 1n]]) };
  const sum = new Map<number, bigint>();
  for (const [unknown, value] of constraint.sum)
    increase(sum, unknown, (unknown === ONE ? value - excess : value) / divisor);
  return { ...constraint, sum };
}

/** Cancels the unknown. `other` must be an equation, or have it with the opposite sign. */
function cancel(unknown: number, constraint: Constraint, other: Constraint): Constraint {
  const [own, others] = [constraint.sum.get(unknown), other.sum.get(unknown)!];
  if (own === undefined) return constraint;
  const sum = new Map<number, bigint>();
  for (const [key, value] of constraint.sum) increase(sum, key, value * magnitude(others));
  for (const [key, value] of other.sum) increase(sum, key, value * (others < 0n ? own : -own));
  return tightened({ sum, isEquation: constraint.isEquation, sources: constraint.sources | other.sources });
}

function eliminateOne(constraints: readonly Constraint[]): Constraint[] {
  const equation = constraints.find(({ isEquation }) => isEquation);
  if (equation) {
    const terms = [...equation.sum].filter(([unknown]) => unknown !== ONE);
    const [unknown] = terms.find(([, value]) => magnitude(value) === 1n) ?? terms[0]!;
    return constraints.filter((other) => other !== equation).map((other) => cancel(unknown, other, equation));
  }
  const bounds = new Map<number, [lower: Constraint[], upper: Constraint[]]>();
  for (const constraint of constraints) {
    for (const [unknown, value] of constraint.sum) {
      if (unknown === ONE) continue;
      if (!bounds.has(unknown)) bounds.set(unknown, [[], []]);
      bounds.get(unknown)![value > 0n ? 0 : 1].push(constraint);
    }
  }
  const choices = [...bounds].map(([unknown, [lower, upper]]) => ({
    unknown,
    lower,
    upper,
    cost: lower.length * upper.length,
  }));
  const oneSided = new Set(choices.flatMap(({ lower, upper, cost }) => (cost === 0 ? [...lower, ...upper] : [])));
  if (oneSided.size > 0 || choices.length === 0) return constraints.filter((constraint) => !oneSided.has(constraint));
  const { unknown, lower, upper, cost } = choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
  if (cost > MAX_CONSTRAINTS) return [];
  const combined = lower.flatMap((below) => upper.map((above) => cancel(unknown, below, above)));
  return [...constraints.filter(({ sum }) => !sum.has(unknown)), ...combined];
}
