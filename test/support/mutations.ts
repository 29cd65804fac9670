import { binder, integer, isBinder, operation, withArgs } from '../../src/formula/formula.js';
import { OPERATORS, OPERATOR_NAMES } from '../../src/formula/operators.js';

const shapeOf = (op) => JSON.stringify([OPERATORS[op].signature, OPERATORS[op].notation === 'binder']);
const shapes = new Map(OPERATOR_NAMES.map((op) => [op, shapeOf(op)]));

function slipsAt(node) {
  if (node.op === 'integer') return [integer(node.value + 1n), integer(node.value - 1n)];
  const { args, type } = node;
  const siblings = OPERATOR_NAMES.filter((op) => op !== node.op && shapes.get(op) === shapes.get(node.op));
  if (isBinder(node)) return siblings.map((op) => binder(op, node.bindings, args));
  const swapped = args.length === 2 && args[0].type === args[1].type ? [withArgs(node, args.toReversed())] : [];
  return [...siblings.map((op) => operation(op, args, type)), ...swapped, ...args.filter((arg) => arg.type === type)];
}

/** The formula with one slip: a shifted number, a similar operator, swapped operands, or one operand for the whole. */
export function mutated(random, formula) {
  let position = random.below(formula.size);
  const visit = (node) => {
    if (position-- === 0) return random.pick(slipsAt(node)) ?? node;
    return position < 0 ? node : withArgs(node, node.args.map(visit));
  };
  for (let tries = 0; tries < 20; tries++, position = random.below(formula.size)) {
    const result = visit(formula);
    if (result !== formula) return result;
  }
  return formula;
}
