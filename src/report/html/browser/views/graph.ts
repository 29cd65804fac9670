import type { GraphData, GraphNode, Point } from '../../data.js';
import { h, svg } from '../dom.js';
import { card } from '../parts.js';
import type { Report } from '../report.js';
import { hrefOf } from '../route.js';
import { MARK_NAMES, icon, provedShare } from '../verdicts.js';

/** Text in a graph that is shrunk further could not be read, so it scrolls instead. */
const LEAST_SCALE = 0.7;

export function graphCard(report: Report): HTMLElement {
  const { graphs } = report.data;
  const relations = new Set(graphs.flatMap(({ edges }) => edges.map(({ relation }) => relation)));
  const key = [...relations].sort().map((relation) => {
    const line = edge(
      relation,
      [0, 14, 28].map((x) => ({ x, y: 6 })),
    );
    return h('li', '', svg('svg', { width: 30, height: 12, 'aria-hidden': 'true' }, line), relation);
  });
  const element = card(
    'Refinement',
    graphs.map((graph) => [graph.project && h('h3', 'name', graph.project), h('div', 'graph', drawing(report, graph))]),
    h(
      'ul',
      'legend',
      h('li', '', h('span', 'shape context'), 'context'),
      h('li', '', h('span', 'shape'), 'machine'),
      key,
    ),
    relations.has('sees') &&
      relations.has('refines') &&
      h('p', 'caption', 'A context is joined to the first machine in a chain that sees it.'),
  );
  element.classList.add('graph-card');
  return element;
}

function drawing(report: Report, { width, height, nodes, edges }: GraphData): SVGElement {
  const picture = svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, width, role: 'group', 'aria-label': 'Refinement graph' },
    edges.map(({ relation, points }) => edge(relation, points)),
    nodes.map((node) => box(report, node)),
  );
  picture.style.setProperty('--least-width', `${width * LEAST_SCALE}px`);
  return picture;
}

function box(report: Report, { component, label, x, y, width, height }: GraphNode): SVGElement {
  const { kind, mark, obligations, incomplete } = report.component(component)!;
  const proved = obligations.length > 0 ? `${provedShare(obligations)} proved` : 'no obligations';
  const inset = kind === 'context' ? 15 : 12;
  return svg(
    'a',
    { class: `node ${mark}`, href: hrefOf('model', component), transform: `translate(${x} ${y})` },
    svg('title', '', `${kind} ${component}: ${MARK_NAMES[mark]}`),
    svg('rect', { width, height, rx: kind === 'context' ? height / 2 : 7 }),
    svg('g', { transform: `translate(${inset} ${height / 2 - 8})` }, icon(mark)),
    svg('text', { class: 'name', x: inset + 25, y: 21 }, label),
    svg('text', { class: 'share', x: inset + 25, y: 37 }, incomplete ? 'incomplete' : proved),
  );
}

/** A smooth line that ends in an arrowhead. */
function edge(relation: string, points: readonly Point[]): SVGElement {
  const [first, last, beforeLast] = [points[0]!, points.at(-1)!, points.at(-2)!];
  const bends = points.slice(1, -1).map(({ x, y }, index) => {
    const next = points[index + 2]!;
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  const angle = (Math.atan2(last.y - beforeLast.y, last.x - beforeLast.x) * 180) / Math.PI;
  return svg(
    'g',
    `edge ${relation}`,
    svg('path', { d: `M${first.x} ${first.y}${bends.join('')}L${last.x} ${last.y}` }),
    svg('polygon', { points: '-1,0 -8,-3.5 -8,3.5', transform: `translate(${last.x} ${last.y}) rotate(${angle})` }),
  );
}
