import { digestOfData } from '../../formula/data-digest.js';
import { digest } from '../../formula/digest.js';
import type { Hypothesis, Obligation } from './obligation.js';

const chainDigests = new WeakMap<Hypothesis, string>();

/** The same for two obligations that have the same goal and hypotheses. */
export function sequentDigestOf({ hypotheses, goal }: Pick<Obligation, 'hypotheses' | 'goal'>): string {
  const unknown: Hypothesis[] = [];
  let link = hypotheses;
  for (; link && !chainDigests.has(link); link = link.previous) unknown.push(link);
  let chain = link ? chainDigests.get(link)! : '';
  for (const next of unknown.reverse()) chainDigests.set(next, (chain = digestOfData(chain + digest(next.predicate))));
  return digestOfData(`${chain}⊢${digest(goal)}`);
}
