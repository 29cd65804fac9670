import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { qualifiedName, type ComponentResult, type Link } from '../../graph/result.js';
import type { GraphData, Point } from './data.js';

// The page sets names in a monospaced font, so their widths are known here.
const CHARACTER_WIDTH = 7.9;
const LONGEST_LABEL = 32;
const NODE = { height: 48, leastWidth: 164, padding: 56 };

/** Heavier edges are kept straighter, so that a chain of refinements reads as a column. */
const WEIGHTS = { refines: 8, extends: 4, sees: 1 };

/** A graph for each project, with what is more abstract higher up. */
export function layOutGraphs(components: readonly ComponentResult[]): GraphData[] {
  return [...new Set(components.map(({ project }) => project))].map((project) =>
    layOut(
      project,
      components.filter((component) => component.project === project),
    ),
  );
}

function layOut(project: string, components: readonly ComponentResult[]): GraphData {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ align: 'UL', nodesep: 28, ranksep: 34, edgesep: 16, marginx: 4, marginy: 4 });
  // Nodes go by number: the library keeps them in plain objects, where a name such as `constructor` is taken.
  const ids = new Map(components.map(({ name }, index) => [name, `${index}`]));
  const labels = components.map(({ name }) => abridged(name));
  const longest = Math.max(...labels.map(({ length }) => length));
  const size = {
    width: Math.max(NODE.leastWidth, Math.ceil(longest * CHARACTER_WIDTH) + NODE.padding),
    height: NODE.height,
  };
  for (const id of ids.values()) graph.setNode(id, { ...size });

  const links = components.flatMap((component) =>
    linksToDraw(component, components)
      .filter(({ target }) => ids.has(target) && target !== component.name)
      .map(({ relation, target }) => ({ v: ids.get(target)!, w: ids.get(component.name)!, name: relation })),
  );
  for (const link of links) graph.setEdge(link, { weight: WEIGHTS[link.name] });
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  const nodes = components.map((component, index) => {
    const { x = 0, y = 0 } = graph.node(`${index}`);
    const corner = rounded({ x: x - size.width / 2, y: y - size.height / 2 });
    return { component: qualifiedName(component), label: labels[index]!, ...corner, ...size };
  });
  const edges = links.map((link) => ({ relation: link.name, points: graph.edge(link).points!.map(rounded).reverse() }));
  return { project, width: Math.ceil(width), height: Math.ceil(height), nodes, edges };
}

/** A refinement must see what its abstraction sees, so drawing that again would only add clutter. */
function linksToDraw({ links }: ComponentResult, components: readonly ComponentResult[]): Link[] {
  const refined = links.find(({ relation }) => relation === 'refines')?.target;
  const above = components.find(({ name }) => name === refined)?.links ?? [];
  const isSeenAbove = (context: string): boolean =>
    above.some(({ relation, target }) => relation === 'sees' && target === context);
  return links.filter(({ relation, target }) => relation !== 'sees' || !isSeenAbove(target));
}

/** Long names in a project tend to differ at their ends, so the middle goes. */
function abridged(name: string): string {
  const letters = [...name];
  if (letters.length <= LONGEST_LABEL) return name;
  return [...letters.slice(0, LONGEST_LABEL / 2 - 1), '…', ...letters.slice(-LONGEST_LABEL / 2)].join('');
}

function rounded({ x, y }: Point): Point {
  return { x: Math.round(x), y: Math.round(y) };
}
