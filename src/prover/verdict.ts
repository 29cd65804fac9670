import type { Theorem } from './kernel.js';

export const EFFORTS = ['quick', 'default', 'thorough'] as const;
export type Effort = (typeof EFFORTS)[number];

// Everything here but a proof's theorem is plain data, since it crosses threads and is cached.

/** A proof as people read it. */
export interface ProofOutline {
  readonly rule: string;
  /** The sub-goal at this step, printed; left out where it says nothing new. */
  readonly goal?: string;
  readonly children: readonly ProofOutline[];
}

export interface Proof {
  /** Indices of the sequent's hypotheses that the proof rests on, ascending. */
  readonly used: readonly number[];
  /** The name of the strongest means that it needed, for statistics and for people. */
  readonly stage: string;
  /** Tells `replayProof` how to find the proof again without a search. Nothing trusts it. */
  readonly recipe: unknown;
  readonly outline: ProofOutline;
  /** The used hypotheses contradict each other, so they would prove any goal. */
  readonly vacuous: boolean;
  /** For a script to build on. It concludes the goal, or `⊥`. */
  readonly theorem: Theorem;
}

/** Printed values of the sequent's free identifiers. */
export type Valuation = readonly { readonly name: string; readonly value: string }[];

export interface Counterexample {
  readonly values: Valuation;
  /** How many of the values, from the first, are those of the goal's identifiers and the event's parameters. */
  readonly relevant: number;
  /** The evaluator found every hypothesis true and the goal false. Otherwise it is only a hint. */
  readonly confirmed: boolean;
  /** For a broken invariant, the values that the event gives its variables. */
  readonly after?: Valuation;
}

/** A counterexample as the prover gives it. */
export interface FoundCounterexample extends Omit<Counterexample, 'after'> {
  /** Each carrier set with the names that the values use for its members. */
  readonly members: readonly (readonly [carrier: string, names: readonly string[]])[];
}

/** A printed sub-goal, with the hypotheses that were added on the way to it. */
export interface RemainingGoal {
  readonly assumptions: readonly string[];
  readonly goal: string;
}

export type Verdict =
  | { readonly status: 'proved'; readonly proof: Proof }
  | { readonly status: 'refuted'; readonly counterexample: FoundCounterexample }
  | {
      readonly status: 'open';
      readonly remaining: readonly RemainingGoal[];
      readonly hint?: FoundCounterexample;
      /** The clock or a crash ended an attempt, so the same effort might succeed another time. */
      readonly timedOut?: boolean;
    };
