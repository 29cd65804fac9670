import type { Problem } from '../../../../model/problem.js';
import { h, type Child } from '../dom.js';
import { card, empty, problemItem } from '../parts.js';
import { elementsOf, type Report } from '../report.js';
import { hrefOf } from '../route.js';
import type { View } from '../view.js';

const GROUPS = [
  ['error', 'Errors'],
  ['warning', 'Warnings'],
  ['info', 'Notes'],
] as const;

export const problemsView: View = {
  id: 'problems',
  title: 'Problems',
  count: ({ data }) => data.problems.length,
  render(report) {
    const { problems } = report.data;
    const links = linksToProblems(report);
    const groups = GROUPS.map(([severity, title]) => {
      const items = problems.flatMap((problem, index) => {
        const href = links.get(index);
        const place = href ? h('a', { href }, placeOf(problem)) : placeOf(problem);
        return problem.severity === severity ? problemItem(problem, place) : [];
      });
      return items.length > 0 && card([title, h('small', '', `${items.length}`)], items);
    });
    const content: Child = problems.length > 0 ? groups : empty('There are no errors and no warnings.');
    return { element: h('div', 'page narrow', h('header', 'heading', h('h1', '', 'Problems')), content) };
  },
};

export function placeOf({ file, line, column, element }: Problem): string {
  return `${file}:${line}:${column}${element ? `, in ${element}` : ''}`;
}

/** Where each problem stands in the model, by its index. */
function linksToProblems({ data }: Report): Map<number, string> {
  const links = new Map<number, string>();
  for (const component of data.components) {
    for (const [at, { problems }] of [['', component.model] as const, ...elementsOf(component)]) {
      for (const index of problems) links.set(index, hrefOf('model', component.name, { at }));
    }
  }
  return links;
}
