import type { Convergence } from '../component.js';

export const CURRENT_VERSION = { context: 3, machine: 5 } as const;

/** The attribute gives a position in this list. */
export const CONVERGENCES: readonly Convergence[] = ['ordinary', 'convergent', 'anticipated'];

export const FORMULA_ATTRIBUTES = ['predicate', 'expression', 'assignment'] as const;
export type FormulaAttribute = (typeof FORMULA_ATTRIBUTES)[number];

/** Each of these has a default, so an element that loses one is still whole, but means something else. */
export const OPTIONAL_ATTRIBUTES = ['theorem', 'convergence', 'extended', 'inherited'] as const;

/** The attributes that make up the model, without their prefix. */
export const MODEL_ATTRIBUTES = ['label', 'identifier', 'target', ...FORMULA_ATTRIBUTES, ...OPTIONAL_ATTRIBUTES];
