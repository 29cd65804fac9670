import type { Excerpt } from '../component.js';

export function upgradeFormula(formula: Excerpt): Excerpt {
  return formula;
}
