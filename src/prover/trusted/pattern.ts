import { FormulaMap } from '../../formula/collections.js';
import { isWholeSet, wholeSet } from '../../formula/construct.js';
import { binder, boundVariable, equal, isBinder, isPredicate, operation, type Formula } from '../../formula/formula.js';
import { isAssociative, isGeneric, type OperationName } from '../../formula/operators.js';
import { shift } from '../../formula/substitution.js';
import { elementType, pairType, setType, type Type } from '../../formula/type.js';

/** A formula in which identifiers stand for any formula, and carrier types for any type. */
export interface Pattern {
  readonly formula: Formula;
  readonly args: readonly Pattern[];
  /** Where a match keeps what this part stands for. Equal parts share a slot. */
  readonly slot: number;
  /** Set on the leaves that stand for less than any formula of their type. */
  readonly accepts: ((formula: Formula) => boolean) | undefined;
}

export type Values = (Formula | undefined)[];

/** The names that stand only for formulas with a certain operator. */
export const RESTRICTED_NAMES: Readonly<Record<string, Formula['op']>> = {
  I: 'integer',
  J: 'integer',
  Listed: 'extension',
  Built: 'comprehension',
  Joined: 'quantifiedUnion',
};

/** `Tx`, `Ty` and `Tz` stand for sets that are written as types. */
export function namesType(formula: Formula): boolean {
  return formula.op === 'identifier' && /^T[xyz]$/.test(formula.name);
}

const regrouped = new WeakMap<Formula, readonly Formula[]>();

/** The operands of a formula, with the expression `a ⋆ b ⋆ c` read as `(a ⋆ b) ⋆ c`. */
export function operandsOf(formula: Formula): readonly Formula[] {
  const { args } = formula;
  const op = formula.op as OperationName;
  if (args.length <= 2 || isPredicate(formula) || !isAssociative(op)) return args;
  if (!regrouped.has(formula)) regrouped.set(formula, [operation(op, args.slice(0, -1)), args.at(-1)!]);
  return regrouped.get(formula)!;
}

/** Patterns that share their slots. */
export class Schema {
  readonly slots: Pattern[] = [];
  private readonly known = new FormulaMap<Pattern>();

  /** Formulas for which `isLeaf` holds are not looked into. */
  constructor(private readonly isLeaf?: (formula: Formula) => boolean) {}

  add(formula: Formula): Pattern {
    const known = this.known.get(formula);
    if (known) return known;
    const args = this.isLeaf?.(formula) ? [] : operandsOf(formula).map((arg) => this.add(arg));
    const accepts = args.length > 0 || this.isLeaf ? undefined : restrictionOf(formula);
    const pattern = { formula, args, slot: this.slots.length, accepts };
    this.slots.push(pattern);
    this.known.set(formula, pattern);
    return pattern;
  }

  /** The pattern with the values in their slots, under `depth` of the pattern's own bound variables. */
  fill(pattern: Pattern, values: Readonly<Values>, depth = 0): Formula {
    const { formula } = pattern;
    const value = values[pattern.slot];
    if (value) return shift(value, depth);
    const actual = (type: Type): Type => this.actualType(type, values);
    if (namesType(formula)) return wholeSet(elementType(actual(formula.type)));
    if (formula.op === 'identifier') throw new TypeError(`${formula.name} has no value`);
    if (formula.op === 'bound') return boundVariable(formula.index, actual(formula.type));
    if (isBinder(formula)) {
      const bindings = formula.bindings.map(({ name, type }) => ({ name, type: actual(type) }));
      const args = pattern.args.map((arg) => this.fill(arg, values, depth + bindings.length));
      return binder(formula.op, bindings, args);
    }
    const op = formula.op as OperationName;
    if (isGeneric(op)) return operation(op, [], actual(formula.type));
    if (pattern.args.length === 0) return formula;
    const args = pattern.args.map((arg) => this.fill(arg, values, depth));
    const isRegrouped = args[0]!.op === op && isAssociative(op) && !isPredicate(formula);
    return operation(op, isRegrouped ? [...args[0]!.args, ...args.slice(1)] : args);
  }

  /** Whether the values agree on what each of the patterns' types stands for. */
  isConsistent(values: Readonly<Values>): boolean {
    return this.slots.every(
      ({ formula, slot }) => !values[slot] || values[slot].type === this.actualType(formula.type, values),
    );
  }

  private actualType(type: Type, values: Readonly<Values>): Type {
    if (type.kind === 'set') return setType(this.actualType(type.element, values));
    if (type.kind === 'pair') return pairType(this.actualType(type.left, values), this.actualType(type.right, values));
    if (type.kind !== 'carrier') return type;
    for (const { formula, slot } of this.slots) {
      const found = values[slot] && counterpart(type, formula.type, values[slot].type);
      if (found) return found;
    }
    throw new TypeError(`Nothing settles the type ${type.name}`);
  }
}

function restrictionOf(leaf: Formula): Pattern['accepts'] {
  if (namesType(leaf)) return isWholeSet;
  if (isGeneric(leaf.op)) return ({ op }) => op === leaf.op;
  if (leaf.op !== 'identifier') return (formula) => equal(formula, leaf);
  const required = RESTRICTED_NAMES[leaf.name];
  return required && (({ op }) => op === required);
}

/** What stands in `actual` where `sought` stands in `general`. */
function counterpart(sought: Type, general: Type, actual: Type): Type | undefined {
  if (general === sought) return actual;
  if (general.kind === 'set' && actual.kind === 'set') return counterpart(sought, general.element, actual.element);
  if (general.kind !== 'pair' || actual.kind !== 'pair') return undefined;
  return counterpart(sought, general.left, actual.left) ?? counterpart(sought, general.right, actual.right);
}

/** Whether a type has the form of a pattern's type. */
export function hasForm(general: Type, actual: Type): boolean {
  if (general.kind === 'carrier') return actual.kind !== 'predicate';
  if (general.kind === 'set') return actual.kind === 'set' && hasForm(general.element, actual.element);
  if (general.kind !== 'pair') return general === actual;
  return actual.kind === 'pair' && hasForm(general.left, actual.left) && hasForm(general.right, actual.right);
}

/** Matches a formula as it is written, filling in the slots of the leaves. */
export function match(pattern: Pattern, formula: Formula, values: Values): boolean {
  if (pattern.args.length === 0) {
    const known = values[pattern.slot];
    if (known) return equal(known, formula);
    values[pattern.slot] = formula;
    return (pattern.accepts?.(formula) ?? true) && hasForm(pattern.formula.type, formula.type);
  }
  if (formula.op !== pattern.formula.op) return false;
  const operands = operandsOf(formula);
  return operands.length === pattern.args.length && pattern.args.every((arg, i) => match(arg, operands[i]!, values));
}
