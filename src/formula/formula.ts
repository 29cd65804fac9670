import {
  OPERATORS,
  OPERATOR_NAMES,
  isComposition,
  type BinderName,
  type OperationName,
  type OperatorName,
} from './operators.js';
import { fillType, matchType, operandPattern, type Signature } from './signature.js';
import { INTEGER, PREDICATE, hashText, printType, type Type } from './type.js';

/** An immutable, well-typed predicate or expression. Only the functions of this file make one. */
export type Formula = Identifier | BoundVariable | IntegerLiteral | Operation | Binder;

interface Node {
  readonly args: readonly Formula[];
  readonly type: Type;
  /** The same for formulas that are `equal`. Too short to stand in for equality; see `digest` for that. */
  readonly hash: number;
  /** How many enclosing binders' variables the formula needs: 0 when it stands on its own. */
  readonly reach: number;
  /** The number of nodes. */
  readonly size: number;
}

/** A free identifier. The after-value of `x` is the identifier named `x'`. */
export interface Identifier extends Node {
  readonly op: 'identifier';
  readonly name: string;
}
/** A de Bruijn index: 0 is the last variable of the nearest binder. So no substitution can capture. */
export interface BoundVariable extends Node {
  readonly op: 'bound';
  readonly index: number;
}
export interface IntegerLiteral extends Node {
  readonly op: 'integer';
  readonly value: bigint;
}
export interface Operation extends Node {
  readonly op: OperationName;
}
/** `∀` and `∃` have the operands `[P]`; sets, λ among them, have `[P, E]` as in `{x·P ∣ E}`. */
export interface Binder extends Node {
  readonly op: BinderName;
  readonly bindings: readonly Binding[];
  readonly style: BinderStyle;
}
export interface Binding {
  /** Only a hint for the printer. */
  readonly name: string;
  readonly type: Type;
}
/** How a set was written: `{x·P ∣ E}`, `{E ∣ P}` or `λx·P ∣ E`. Only a hint for the printer. */
export type BinderStyle = 'explicit' | 'implicit' | 'lambda';

const NONE: readonly never[] = [];
const OPERATOR_HASHES = new Map<string, number>(OPERATOR_NAMES.map((op) => [op, hashText(op)]));

function mix(hash: number, part: number): number {
  const mixed = Math.imul(hash ^ part, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

// One class for all kinds of node keeps property access monomorphic.
class FormulaNode {
  readonly hash: number;
  readonly reach: number;
  readonly size: number;

  constructor(
    readonly op: Formula['op'],
    readonly type: Type,
    seed: number,
    readonly args: readonly Formula[] = NONE,
    readonly name = '',
    readonly index = -1,
    readonly value = 0n,
    readonly bindings: readonly Binding[] = NONE,
    readonly style: BinderStyle = 'explicit',
  ) {
    let hash = mix(seed, type.hash);
    let reach = index + 1;
    let size = 1;
    for (const arg of args) {
      hash = mix(hash + 1, arg.hash);
      reach = Math.max(reach, arg.reach - bindings.length);
      size += arg.size;
    }
    this.hash = hash >> 1;
    this.reach = reach;
    this.size = size;
  }
}

export function isFormula(value: unknown): value is Formula {
  return value instanceof FormulaNode;
}

export function isBinder(formula: Formula): formula is Binder {
  return bindingsOf(formula).length > 0;
}

/** The variables that a node binds in its operands: none, unless it is a binder. */
export function bindingsOf(formula: Formula): readonly Binding[] {
  return (formula as Binder).bindings;
}

export function isPredicate(formula: Formula): boolean {
  return formula.type === PREDICATE;
}

export function identifier(name: string, type: Type): Identifier {
  return new FormulaNode('identifier', type, hashText(name), NONE, name) as Identifier;
}

export function boundVariable(index: number, type: Type): BoundVariable {
  return new FormulaNode('bound', type, index + 1, NONE, '', index) as BoundVariable;
}

export function integer(value: bigint | number): IntegerLiteral {
  const exact = BigInt(value);
  return new FormulaNode('integer', INTEGER, Number(BigInt.asIntN(31, exact)), NONE, '', -1, exact) as IntegerLiteral;
}

/** Applies an operator. `type` is needed only for `∅`, `id`, `prj1` and `prj2`. Throws if the types do not fit. */
export function operation(op: OperationName, args: readonly Formula[] = NONE, type?: Type): Operation {
  return new FormulaNode(op, resultType(op, args, type), OPERATOR_HASHES.get(op)!, args) as Operation;
}

/** Makes a binder from operands that already refer to its variables by index; `bind` works from identifiers. */
export function binder(
  op: BinderName,
  bindings: readonly Binding[],
  args: readonly Formula[],
  style: BinderStyle = 'explicit',
): Binder {
  if (bindings.length === 0) throw new TypeError(`${op} needs a variable`);
  const seed = bindings.reduce((hash, { type }) => mix(hash + 1, type.hash), OPERATOR_HASHES.get(op)!);
  return new FormulaNode(op, resultType(op, args), seed, args, '', -1, 0n, bindings, style) as Binder;
}

/** The same node over other operands; the node itself if none has changed. */
export function withArgs(formula: Formula, args: readonly Formula[]): Formula {
  if (args.length === formula.args.length && args.every((arg, i) => arg === formula.args[i])) return formula;
  if (isBinder(formula)) return binder(formula.op, formula.bindings, args, formula.style);
  return operation(formula.op as OperationName, args);
}

function resultType(op: OperatorName, args: readonly Formula[], stated?: Type): Type {
  const { signature } = OPERATORS[op];
  const arity = signature.operands.length;
  let type: Type | undefined;
  if (isComposition(op) && args.length > arity) {
    type = args[0]!.type;
    for (const arg of args.slice(1)) type &&= applySignature(signature, [{ type }, arg]);
  } else if (args.length === arity || (signature.variadic && args.length > arity)) {
    type = applySignature(signature, args, stated);
  }
  if (!type) throw new TypeError(`${op} does not apply to (${args.map((arg) => printType(arg.type)).join(', ')})`);
  return type;
}

function applySignature(signature: Signature, args: readonly { type: Type }[], stated?: Type): Type | undefined {
  const variables: (Type | undefined)[] = [undefined, undefined, undefined, undefined];
  for (let i = 0; i < args.length; i++) {
    if (!matchType(operandPattern(signature, i), args[i]!.type, variables)) return undefined;
  }
  if (stated && !matchType(signature.result, stated, variables)) return undefined;
  return fillType(signature.result, variables);
}

/** Equality up to the names of bound variables. Types count, those of binders too. */
export function equal(a: Formula, b: Formula): boolean {
  if (a === b) return true;
  if (a.hash !== b.hash || a.op !== b.op || a.type !== b.type || a.args.length !== b.args.length) return false;
  const x = a as FormulaNode;
  const y = b as FormulaNode;
  if (x.args.length === 0) return x.name === y.name && x.index === y.index && x.value === y.value;
  if (x.bindings.length !== y.bindings.length) return false;
  for (let i = 0; i < x.bindings.length; i++) if (x.bindings[i]!.type !== y.bindings[i]!.type) return false;
  for (let i = 0; i < x.args.length; i++) if (!equal(x.args[i]!, y.args[i]!)) return false;
  return true;
}
