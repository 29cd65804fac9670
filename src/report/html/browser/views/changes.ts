import { fallsShort, isProved, type VerdictMark } from '../../../marks.js';
import { counted } from '../../../wording.js';
import type { ChangeData } from '../../data.js';
import { h, type Child } from '../dom.js';
import { card, empty, problemItem, table } from '../parts.js';
import type { Report } from '../report.js';
import { hrefOf } from '../route.js';
import { MARK_NAMES, figure, icon } from '../verdicts.js';
import type { View } from '../view.js';
import { placeOf } from './problems.js';

const GROUPS = [
  'Worse',
  'New, and not proved',
  'Better',
  'New, and proved',
  'Changed, with the same outcome',
  'Gone',
] as const;

export const changesView: View = {
  id: 'changes',
  title: 'Changes',
  isOffered: ({ data }) => data.changes !== undefined,
  count: ({ data }) => data.changes!.obligations.length,
  render({ data }) {
    const { revision, oid, obligations, newProblems, solvedProblems } = data.changes!;
    const problems = (title: string, list: typeof newProblems): Child =>
      list.length > 0 &&
      card(
        title,
        list.map((problem) => problemItem(problem, placeOf(problem))),
      );
    const groups = GROUPS.map((title) => {
      const rows = obligations.filter((change) => groupOf(change) === title).map(cells);
      return (
        rows.length > 0 &&
        card([title, h('small', '', figure(rows.length))], table('changes', ['Obligation', 'Before', 'Now'], rows))
      );
    });
    const cards = [problems('New problems', newProblems), ...groups, problems('Solved problems', solvedProblems)];
    const heading = h(
      'header',
      'heading',
      h('h1', '', 'Changes since ', revision),
      h('p', 'quiet', 'Against commit ', h('span', 'name', oid), ', built with the same settings.'),
    );
    const content = cards.some(Boolean) ? cards : empty('No obligation, verdict or problem has changed.');
    return { element: h('div', 'page narrow', heading, content) };
  },
};

export function changesSummary({ data: { changes } }: Report): Child {
  return (
    changes &&
    h(
      'a',
      { href: hrefOf('changes') },
      `${counted(changes.obligations.length, 'obligation')} changed since ${changes.revision}`,
    )
  );
}

function groupOf({ before, after }: ChangeData): (typeof GROUPS)[number] {
  if (!after) return 'Gone';
  if (!before) return isProved(after) ? 'New, and proved' : 'New, and not proved';
  const rank = (mark: VerdictMark): number => (mark === 'refuted' ? 0 : fallsShort(mark) ? 1 : isProved(mark) ? 3 : 2);
  return rank(after) === rank(before)
    ? 'Changed, with the same outcome'
    : rank(after) > rank(before)
      ? 'Better'
      : 'Worse';
}

function cells({ name, before, after }: ChangeData): Child[] {
  const verdict = (mark: VerdictMark | undefined): Child =>
    mark ? h('span', 'marked', icon(mark, ''), MARK_NAMES[mark]) : '–';
  return [
    h(after ? 'a' : 'span', { class: 'name', href: after && hrefOf('obligations', name) }, name),
    verdict(before),
    verdict(after),
  ];
}
