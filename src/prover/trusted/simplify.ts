import { withArgs, type Formula } from '../../formula/formula.js';
import type { Rewrite } from '../rules/rule.js';
import { SIMPLIFYING_RULES } from '../rules/tables.js';

const rulesByHead = new Map<Formula['op'], Rewrite[]>();
for (const rule of SIMPLIFYING_RULES) {
  for (const head of rule.heads) rulesByHead.set(head, [...(rulesByHead.get(head) ?? []), rule]);
}

const simplest = new WeakMap<Formula, Formula>();

/** Applies the simplifying rules from the inside out, until none fits. */
export function simplify(formula: Formula): Formula {
  if (formula.args.length === 0) return formula;
  let result = simplest.get(formula);
  if (result) return result;
  result = simplifyTop(withArgs(formula, formula.args.map(simplify)));
  simplest.set(formula, result);
  if (result !== formula) simplest.set(result, result);
  return result;
}

function simplifyTop(formula: Formula): Formula {
  for (const rule of rulesByHead.get(formula.op) ?? []) {
    const rewritten = rule.apply(formula);
    if (rewritten) return simplify(rewritten);
  }
  return formula;
}
