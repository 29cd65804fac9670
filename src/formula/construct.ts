import { identifier, operation, withArgs, type Formula } from './formula.js';
import { isAssociative, type OperationName } from './operators.js';
import { setType, type Type } from './type.js';

export const TRUTH: Formula = operation('true');
export const FALSITY: Formula = operation('false');

/** Shorthand for `operation`: `make('in', x, set)`. */
export function make(op: OperationName, ...args: Formula[]): Formula {
  return operation(op, args);
}

/** Joins one or more operands with an associative operator, merging in those that have the same operator. */
export function joined(op: OperationName, operands: readonly Formula[]): Formula {
  const args = operands.flatMap((operand) => (operand.op === op ? operand.args : [operand]));
  return args.length === 1 ? args[0]! : operation(op, args);
}

export function conjunction(predicates: readonly Formula[]): Formula {
  return predicates.length === 0 ? TRUTH : joined('and', predicates);
}

export function disjunction(predicates: readonly Formula[]): Formula {
  return predicates.length === 0 ? FALSITY : joined('or', predicates);
}

export function conjunctsOf(predicate: Formula): Formula[] {
  return predicate.op === 'and' ? predicate.args.flatMap(conjunctsOf) : [predicate];
}

/** Removes the brackets between nested uses of one associative operator, at every depth. */
export function flatten(formula: Formula): Formula {
  if (formula.args.length === 0) return formula;
  const op = formula.op as OperationName;
  const args = formula.args.map(flatten);
  return isAssociative(op) && args.some((arg) => arg.op === op) ? joined(op, args) : withArgs(formula, args);
}

export function emptySet(element: Type): Formula {
  return operation('empty', [], setType(element));
}

/** The set of all values of a type. */
export function wholeSet(type: Type): Formula {
  switch (type.kind) {
    case 'integer':
      return make('integers');
    case 'boolean':
      return make('booleans');
    case 'carrier':
      return identifier(type.name, setType(type));
    case 'set':
      return make('powerSet', wholeSet(type.element));
    case 'pair':
      return make('product', wholeSet(type.left), wholeSet(type.right));
    case 'predicate':
      throw new TypeError('Predicates form no set');
  }
}

/** Whether an expression is written as a type: from ℤ, BOOL and carrier sets with ℙ, × and ↔. */
export function isWholeSet(expression: Formula): boolean {
  switch (expression.op) {
    case 'integers':
    case 'booleans':
      return true;
    case 'identifier': {
      const { type, name } = expression;
      return type.kind === 'set' && type.element.kind === 'carrier' && type.element.name === name;
    }
    case 'powerSet':
    case 'product':
    case 'relations':
      return expression.args.every(isWholeSet);
    default:
      return false;
  }
}
