import type { Proof, ProofOutline, Verdict } from '../prover/verdict.js';
import { pack, unpack } from './packing.js';

/** A proof, filed under its goal. It serves any sequent that has that goal and the used hypotheses. */
export interface ProofEntry {
  readonly kind: 'proof';
  readonly goal: string;
  /** Digests of the used hypotheses, in the order that the recipe knows them. */
  readonly used: readonly string[];
  /** The version of the prover that found it. */
  readonly prover: string;
  readonly stage: string;
  readonly vacuous: boolean;
  /** The recipe and the outline, left packed because most builds need neither. */
  readonly detail: Uint8Array;
}

/** What a phase of the prover came to without a proof, filed under the whole sequent. */
export interface FailureEntry {
  readonly kind: 'failure';
  readonly sequent: string;
  readonly prover: string;
  /** The phase, with the options that bear on it. */
  readonly attempt: string;
  readonly verdict: Exclude<Verdict, { status: 'proved' }>;
}

export type Entry = ProofEntry | FailureEntry;

type ProofDetail = Pick<Proof, 'recipe' | 'outline'>;

export function packDetail({ recipe, outline }: ProofDetail): Uint8Array {
  return pack({ recipe, outline });
}

export function outlineIn(detail: Uint8Array): ProofOutline {
  return (unpack(detail) as ProofDetail).outline;
}

/** The detail may come from a stranger, so it need not unpack. */
export function recipeIn(detail: Uint8Array): unknown {
  try {
    return (unpack(detail) as ProofDetail).recipe;
  } catch {
    return undefined;
  }
}

/** The proofs among entries that a stranger wrote. Such entries may be anything at all. */
export function wellFormedProofs(body: Uint8Array): ProofEntry[] {
  try {
    const entries = unpack(body);
    return Array.isArray(entries) ? entries.filter(isProofEntry) : [];
  } catch {
    return [];
  }
}

function isProofEntry(value: unknown): value is ProofEntry {
  const { kind, goal, used, prover, stage, detail } = (value ?? {}) as Partial<Record<keyof ProofEntry, unknown>>;
  const isText = (part: unknown): boolean => typeof part === 'string';
  return (
    kind === 'proof' &&
    [goal, prover, stage].every(isText) &&
    Array.isArray(used) &&
    used.every(isText) &&
    detail instanceof Uint8Array
  );
}
