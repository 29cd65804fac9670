import type { FailureEntry, ProofEntry } from '../cache/entries.js';
import type { Phase } from '../prover/phases.js';
import type { ProverOptions } from '../prover/prove.js';

/** One piece of work on the obligation with this index in a pack. */
export type Request =
  | { readonly kind: 'search'; readonly index: number; readonly phase: Phase }
  | { readonly kind: 'replay'; readonly index: number; readonly positions: number[]; readonly detail: Uint8Array };

export type Answer =
  ({ readonly status: 'proved' } & Pick<ProofEntry, 'used' | 'stage' | 'vacuous' | 'detail'>) | FailureEntry['verdict'];

/** What goes to a worker in one message. It answers each request, in order. */
export interface Task {
  readonly packKey: string;
  readonly formulas: Uint8Array;
  readonly options: ProverOptions;
  readonly requests: readonly Request[];
}
