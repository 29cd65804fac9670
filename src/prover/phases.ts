import type { Effort } from './verdict.js';

export type Phase = 'native';

export function phasesFor(effort: Effort): readonly Phase[] {
  return ({ quick: ['native'], default: ['native'], thorough: ['native'] } as const)[effort];
}
