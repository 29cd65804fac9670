import type { Formula } from '../../formula/formula.js';
import type { Sequent } from '../../formula/sequent.js';

export type ElementKind =
  'context' | 'machine' | 'axiom' | 'invariant' | 'variant' | 'variable' | 'event' | 'guard' | 'witness' | 'action';

/** Names a model element where it was written; for an inherited guard or action, that is the abstract machine. */
export interface ElementName {
  readonly component: string;
  readonly kind: ElementKind;
  /** The event that holds a guard, witness or action. */
  readonly event?: string;
  readonly label: string;
}

/** The last link of a chain of hypotheses. Obligations share the links that they have in common. */
export interface Hypothesis {
  readonly predicate: Formula;
  readonly source: ElementName;
  readonly previous: Hypothesis | undefined;
}

export type ObligationKind =
  'WD' | 'THM' | 'INV' | 'FIS' | 'GRD' | 'MRG' | 'SIM' | 'EQL' | 'VWD' | 'FIN' | 'NAT' | 'VAR' | 'WWD' | 'WFIS' | 'DLF';

export interface Obligation {
  /** As Rodin names it, such as `evt/inv1/INV`. */
  readonly name: string;
  readonly kind: ObligationKind;
  readonly goal: Formula;
  readonly hypotheses: Hypothesis | undefined;
  /** The elements it comes from. The first is in the obligation's own component. */
  readonly sources: readonly ElementName[];
}

/** A chain's links, first to last. */
export function linksOf(last: Hypothesis | undefined): Hypothesis[] {
  const links: Hypothesis[] = [];
  for (let link = last; link; link = link.previous) links.push(link);
  return links.reverse();
}

export function sequentOf({ hypotheses, goal }: Pick<Obligation, 'hypotheses' | 'goal'>): Sequent {
  const links = linksOf(hypotheses);
  const firstOwn = links.findLastIndex(({ source }) => source.kind === 'axiom' || source.kind === 'invariant') + 1;
  return { hypotheses: links.map((link) => link.predicate), goal, firstOwn };
}
