import type { OperationName } from './operators.js';

/** What `r ∈ S ⋆ T` says beyond `r ⊆ S × T`. */
export interface ArrowProperties {
  readonly functional: boolean;
  readonly injective: boolean;
  readonly total: boolean;
  readonly surjective: boolean;
}

function having(...names: (keyof ArrowProperties)[]): ArrowProperties {
  return {
    functional: names.includes('functional'),
    injective: names.includes('injective'),
    total: names.includes('total'),
    surjective: names.includes('surjective'),
  };
}

export const ARROWS = {
  relations: having(),
  totalRelations: having('total'),
  surjectiveRelations: having('surjective'),
  totalSurjectiveRelations: having('total', 'surjective'),
  partialFunctions: having('functional'),
  totalFunctions: having('functional', 'total'),
  partialInjections: having('functional', 'injective'),
  totalInjections: having('functional', 'injective', 'total'),
  partialSurjections: having('functional', 'surjective'),
  totalSurjections: having('functional', 'total', 'surjective'),
  bijections: having('functional', 'injective', 'total', 'surjective'),
} as const satisfies Partial<Record<OperationName, ArrowProperties>>;

type ArrowName = keyof typeof ARROWS;

export function isArrow(op: string): op is ArrowName {
  return Object.hasOwn(ARROWS, op);
}
