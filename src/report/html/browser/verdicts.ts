import { VERDICT_MARKS, isProved, type Mark, type VerdictMark } from '../../marks.js';
import { h, svg } from './dom.js';

export const MARK_NAMES: Readonly<Record<Mark, string>> = {
  auto: 'Proved automatically',
  script: 'Proved by script',
  rodin: 'Taken over from Rodin',
  reviewed: 'Reviewed, not proved',
  open: 'Open',
  refuted: 'Refuted',
  incomplete: 'Incomplete',
  none: 'No obligations',
};

type Marked = readonly { readonly mark: VerdictMark }[];

const DISC = 'M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1z';
const SQUARE = 'M4 1.5h8A2.5 2.5 0 0 1 14.5 4v8a2.5 2.5 0 0 1-2.5 2.5H4A2.5 2.5 0 0 1 1.5 12V4A2.5 2.5 0 0 1 4 1.5z';
const TICK = 'M5 8.3l2.1 2.1L11 5.9';

/** Each mark has a shape of its own, so that none depends on its colour. */
const ICONS: Readonly<Record<Mark, [outline: string, sign: string]>> = {
  auto: [DISC, TICK],
  script: [SQUARE, TICK],
  rodin: [SQUARE, 'M6 11.3V4.7h2.4a1.8 1.8 0 0 1 0 3.6H6m2.3 0l2 3'],
  reviewed: ['M.7 8Q8-1.6 15.3 8Q8 17.6.7 8z', 'M8 6.8a1.2 1.2 0 1 0 0 2.4a1.2 1.2 0 0 0 0-2.4z'],
  open: [DISC, 'M6.1 6.3a1.9 1.9 0 1 1 2.9 1.6c-.7.4-1 .7-1 1.2M8 11.5v.1'],
  refuted: ['M5.1 1h5.8L15 5.1v5.8L10.9 15H5.1L1 10.9V5.1z', 'M5.6 5.6l4.8 4.8m0-4.8l-4.8 4.8'],
  incomplete: ['M8 1.5L15.2 14.3H.8z', 'M8 6.3v3.2M8 12v.1'],
  none: [DISC, 'M5.5 8h5'],
};

const icons = new Map<Mark, SVGElement>();

/** Give it an empty name where the text beside it says the same. */
export function icon(mark: Mark, name = MARK_NAMES[mark]): SVGElement {
  if (!icons.has(mark)) {
    const [outline, sign] = ICONS[mark];
    const attributes = { class: `icon ${mark}`, viewBox: '0 0 16 16', width: 16, height: 16, role: 'img' };
    icons.set(mark, svg('svg', attributes, svg('path', { d: outline }), svg('path', { d: sign })));
  }
  const copy = icons.get(mark)!.cloneNode(true) as SVGElement;
  if (name) copy.setAttribute('aria-label', name);
  else copy.setAttribute('aria-hidden', 'true');
  return copy;
}

export function pill(mark: Mark): HTMLElement {
  return h('span', `pill ${mark}`, icon(mark, ''), MARK_NAMES[mark]);
}

export function figure(count: number): string {
  return count.toLocaleString('en');
}

export function countOf(items: Marked, wanted: VerdictMark): number {
  return items.reduce((count, { mark }) => count + Number(mark === wanted), 0);
}

/** How many there are of each mark that occurs. */
export function tally(items: Marked): [VerdictMark, number][] {
  return VERDICT_MARKS.map((mark): [VerdictMark, number] => [mark, countOf(items, mark)]).filter(([, n]) => n > 0);
}

export function provedShare(items: Marked): string {
  return `${figure(items.filter(({ mark }) => isProved(mark)).length)} of ${figure(items.length)}`;
}

/** The shares of the marks side by side. Where obligations may be missing, the bar is left unfinished. */
export function bar(items: Marked, incomplete = false): HTMLElement {
  const shares = tally(items).map(([mark, count]) => {
    const share = h('span', { class: mark, title: `${MARK_NAMES[mark]}: ${figure(count)}` });
    share.style.flexGrow = `${count}`;
    return share;
  });
  const gap = incomplete && h('span', { class: 'incomplete', title: 'Obligations may be missing' });
  return h('div', { class: 'bar', 'aria-hidden': 'true' }, shares, gap);
}

export function legend(marks: readonly Mark[]): HTMLElement {
  return h(
    'ul',
    'legend',
    marks.map((mark) => h('li', '', icon(mark, ''), MARK_NAMES[mark])),
  );
}
