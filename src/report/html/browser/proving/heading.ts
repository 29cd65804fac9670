import { isProved } from '../../../marks.js';
import { OBLIGATION_MEANINGS, counted } from '../../../wording.js';
import type { ProofState, ProofTarget } from '../../proving-data.js';
import { h, type Child } from '../dom.js';
import { hrefOfObligation, type Entry, type Report } from '../report.js';
import { hrefOf } from '../route.js';
import { MARK_NAMES, icon } from '../verdicts.js';
import { statusIcon } from './tree.js';

/** Which obligation this is, how its proof stands here, and how it stands in the build. */
export function title(
  { component, name }: ProofTarget,
  entry: Entry | undefined,
  state: ProofState | undefined,
): Child {
  const link =
    entry && h('a', { class: 'marked', href: hrefOfObligation(entry) }, icon(entry.mark, ''), MARK_NAMES[entry.mark]);
  return [
    h('p', 'marked quiet', h('a', { href: hrefOf('model', component) }, component), link && ['· in the build:', link]),
    h('div', 'title', h('h1', 'name', name), state && standing(state)),
    entry && h('p', '', h('span', 'quiet', 'To show: '), OBLIGATION_MEANINGS[entry.kind]),
  ];
}

function standing({ status, nodes, canSave }: ProofState): Child {
  const pending = `${counted(nodes.filter(({ step }) => !step).length, 'goal')} pending`;
  const text = { proved: 'Proof complete', reviewed: 'Reviewed, not proved', pending }[status];
  return [h('span', `pill ${status}`, statusIcon(status, ''), text), canSave && h('small', 'quiet', 'Not saved')];
}

/** Links to the nearest obligations that are not proved, going round at the ends. */
export function neighbours({ obligations }: Report, entry: Entry | undefined): Child {
  const index = entry ? obligations.indexOf(entry) : -1;
  const others = [...obligations.slice(index + 1), ...obligations.slice(0, Math.max(index, 0))].filter(
    ({ mark }) => !isProved(mark),
  );
  const link = (to: Entry | undefined, direction: string, sign: string, key: string): Child => {
    const label = `${direction} unproved obligation`;
    const attributes = { class: 'button', 'data-key': key, 'aria-label': label, title: `${label} (${key})` };
    return to && h('a', { ...attributes, href: hrefOf('prove', to.qualifiedName) }, sign);
  };
  return [link(others.at(-1), 'Previous', '‹', '['), link(others[0], 'Next', '›', ']')];
}
