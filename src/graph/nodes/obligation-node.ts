import { linksOf, type ElementName, type Hypothesis, type Obligation } from '../../builders/obligations/obligation.js';
import type { FailureEntry, ProofEntry } from '../../cache/entries.js';
import { print } from '../../formula/printer.js';
import type { Location } from '../../model/problem.js';
import type { ScriptVerdict } from '../../prover/interactive/verdict.js';
import type { ComponentNode } from './component-node.js';
import { elementLabel } from './elements.js';
import { counterexampleFor } from './counterexample.js';
import type { FoundScript } from '../scripts/find.js';
import type { ObligationSummary } from './obligation-pack.js';
import type { ObligationSet } from './obligation-set.js';
import type { Author, ObligationResult, PlacedElement } from '../result.js';

/** An obligation in one build, with what has been found out about it so far. */
export class ObligationNode {
  readonly summary: ObligationSummary;
  /** The automatic prover's proof. */
  proof: ProofEntry | undefined;
  /** How far the automatic prover came, if it has no proof. */
  failure: FailureEntry['verdict'] | undefined;
  /** How people closed it. */
  manual: { readonly status: 'proved' | 'reviewed'; readonly by: Exclude<Author, 'auto'> } | undefined;
  script: FoundScript | undefined;
  /** What replaying its script came to. */
  scriptVerdict: ScriptVerdict | undefined;
  cutOff: ObligationResult['cutOff'];
  pending = false;
  private knownSources: readonly PlacedElement[] | undefined;

  constructor(
    readonly component: ComponentNode,
    readonly set: ObligationSet,
    readonly index: number,
  ) {
    this.summary = set.pack.summaries[index]!;
  }

  get qualifiedName(): string {
    return `${this.component.qualifiedName}/${this.summary.name}`;
  }

  get obligation(): Obligation {
    return this.set.obligation(this.index);
  }

  /** At the invariant, guard or action concerned, if this component has it; else at the event. */
  get location(): Location {
    const isOwnClause = ({ component, kind }: ElementName): boolean =>
      component === this.component.name && kind !== 'event';
    const { sources } = this.summary;
    return this.component.locate(sources.find(isOwnClause) ?? sources[0]!);
  }

  get sources(): readonly PlacedElement[] {
    return (this.knownSources ??= this.summary.sources.map((source) => ({
      label: `${source.component}/${elementLabel(source)}`,
      location: this.component.locate(source),
    })));
  }

  /** Nothing has proved, reviewed or refuted it yet. */
  get isOpen(): boolean {
    return !this.proof && !this.manual && this.failure?.status !== 'refuted';
  }

  /** Where the hypotheses that a proof of this goal used stand in this obligation; nothing if one is missing. */
  positionsFor(proof: ProofEntry): number[] | undefined {
    return this.set.positionsOf(this.index, proof.used);
  }

  /** Where the hypotheses stand that the automatic proof or the script rests on; nothing if neither proves it. */
  get usedPositions(): readonly number[] | undefined {
    if (this.proof) return this.positionsFor(this.proof);
    return this.manual?.by === 'script' && this.manual.status === 'proved' ? this.scriptVerdict?.used : undefined;
  }

  usedHypotheses(): Hypothesis[] {
    const positions = new Set(this.usedPositions);
    return linksOf(this.obligation.hypotheses).filter((_, position) => positions.has(position));
  }

  result(): ObligationResult {
    const { name, kind, sequentDigest } = this.summary;
    const known = { name, kind, location: this.location, sequentDigest };
    if (this.proof) return { ...known, status: 'proved', by: 'auto', stage: this.proof.stage };
    const isDecided = this.manual?.status === 'proved' || this.failure?.status === 'refuted';
    const identity = { ...known, ...(this.cutOff && !isDecided && { cutOff: this.cutOff }) };
    if (this.manual) return { ...identity, ...this.manual };
    const open = { ...identity, status: 'open', sources: this.sources } as const;
    if (this.pending && this.isOpen) return { ...open, pending: true };
    if (!this.failure) return open;
    const { failure } = this;
    const found = failure.status === 'refuted' ? failure.counterexample : failure.hint;
    const counterexample = found && counterexampleFor(this, found);
    const goal = print(this.set.goal(this.index));
    return { ...open, status: failure.status, goal, ...(counterexample && { counterexample }) };
  }
}
