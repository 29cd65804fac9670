import { digestOfData } from './data-digest.js';
import { bindingsOf, type Formula } from './formula.js';

const known = new WeakMap<Formula, string>();

/** Stands for the meaning of a formula: the same for two formulas exactly when they are `equal`. */
export function digest(formula: Formula): string {
  let result = known.get(formula);
  if (result === undefined) known.set(formula, (result = digestOfData(canonicalText(formula))));
  return result;
}

function canonicalText(formula: Formula): string {
  if (formula.op === 'identifier') return `"${formula.name}"${formula.type.key} `;
  if (formula.op === 'bound') return `#${formula.index} `;
  if (formula.op === 'integer') return `${formula.value} `;
  if (formula.args.length === 0) return `${formula.op}:${formula.type.key} `;
  let text = formula.op;
  for (const { type } of bindingsOf(formula)) text += `:${type.key}`;
  text += '(';
  for (const arg of formula.args) text += canonicalText(arg);
  return `${text})`;
}
