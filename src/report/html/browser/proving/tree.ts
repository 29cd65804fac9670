import type { NodeStatus, NodeView } from '../../../../prover/interactive/view.js';
import { h, setChildren } from '../dom.js';
import { formula } from '../formula.js';
import { icon } from '../verdicts.js';

const MARKS = { proved: 'auto', reviewed: 'reviewed', pending: 'open' } as const;
const DEEPEST_INDENT = 12;

/** The shapes are those of the verdicts; the colours are Rodin's. */
export function statusIcon(status: NodeStatus, name: string = status): SVGElement {
  const element = icon(MARKS[status], name);
  element.classList.add(status);
  return element;
}

/** The proof tree. A run of steps reads straight down; only a step with several sub-goals indents. */
export class ProofTree {
  readonly element = h('div', { id: 'tree', class: 'tree', role: 'tree', tabindex: 0, 'aria-label': 'Proof tree' });
  private nodes: readonly NodeView[] = [];
  private current = 0;
  private shown: NodeView[] = [];
  private forks = new Set<number | undefined>();
  /** By their ways from the root, which stay when ids change. */
  private readonly folded = new Set<string>();
  private ways: string[] = [];

  /** `goTo` says whether it is going there. */
  constructor(private readonly goTo: (id: number) => boolean) {
    this.element.addEventListener('keydown', (event) => {
      const action = this.actionOf(event.key);
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }

  show(nodes: readonly NodeView[], current: number): void {
    const counts = new Map<number | undefined, number>();
    this.ways = [];
    for (const { parent } of nodes) {
      counts.set(parent, (counts.get(parent) ?? 0) + 1);
      this.ways.push(parent === undefined ? '' : `${this.ways[parent]}/${counts.get(parent)}`);
    }
    this.forks = new Set([...counts].flatMap(([id, count]) => (count > 1 ? [id] : [])));
    for (let id = nodes[current]?.parent; id !== undefined; id = nodes[id]!.parent) this.folded.delete(this.ways[id]!);
    [this.nodes, this.current] = [nodes, current];
    this.draw();
  }

  unfoldAll(): void {
    this.folded.clear();
  }

  private isFolded(id: number): boolean {
    return this.forks.has(id) && this.folded.has(this.ways[id]!);
  }

  private draw(): void {
    const hidden = new Set<number>();
    for (const { id, parent } of this.nodes) {
      if (parent !== undefined && (hidden.has(parent) || this.isFolded(parent))) hidden.add(id);
    }
    this.shown = this.nodes.filter(({ id }) => !hidden.has(id));
    const { scrollTop } = this.element;
    setChildren(
      this.element,
      this.shown.map((node) => this.row(node)),
    );
    this.element.scrollTop = scrollTop;
    this.element.setAttribute('aria-activedescendant', `node-${this.current}`);
    if (this.element.scrollHeight > this.element.clientHeight) {
      this.element.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' });
    }
  }

  private row({ id, parent, depth, status, goal, step, review, misfit }: NodeView): HTMLElement {
    const isFork = this.forks.has(id);
    const twisty = h('span', { class: 'twisty', 'aria-hidden': 'true' }, isFork && (this.isFolded(id) ? '▸' : '▾'));
    const rule =
      review !== undefined ? `review: ${review}` : (step ?? (misfit ? `does not fit: ${misfit.step}` : 'pending'));
    const attributes = {
      id: `node-${id}`,
      class: `twig ${status}${step ? '' : ' bare'}${this.forks.has(parent) ? ' first' : ''}`,
      role: 'treeitem',
      title: `${rule}\n⊢ ${goal}`,
      'aria-level': depth + 1,
      'aria-selected': `${id === this.current}`,
      'aria-expanded': isFork && `${!this.isFolded(id)}`,
    };
    const rails = Array.from({ length: Math.min(depth, DEEPEST_INDENT) }, () => h('span', 'rail'));
    const isRepeated = step !== undefined && parent !== undefined && this.nodes[parent]!.goal === goal;
    const text = h('div', '', h('span', 'name', rule), !isRepeated && formula(goal));
    const row = h('div', attributes, rails, statusIcon(status), text, twisty);
    row.addEventListener('click', ({ target }) => (isFork && target === twisty ? this.toggle(id) : this.select(id)));
    return row;
  }

  private select(id: number | undefined): void {
    if (id === undefined || id === this.current || !this.goTo(id)) return;
    this.current = id;
    this.draw();
  }

  private toggle(id: number): void {
    const way = this.ways[id]!;
    if (!this.folded.delete(way)) this.folded.add(way);
    if (this.ways[this.current]!.startsWith(`${way}/`)) this.select(id);
    this.draw();
  }

  private actionOf(key: string): (() => void) | undefined {
    const { current, shown } = this;
    const position = shown.findIndex(({ id }) => id === current);
    const to = (node: NodeView | undefined) => () => this.select(node?.id);
    const toggle = (): void => this.toggle(current);
    switch (key) {
      case 'ArrowDown':
      case 'j':
        return to(shown[position + 1]);
      case 'ArrowUp':
      case 'k':
        return to(shown[position - 1]);
      case 'Home':
        return to(shown[0]);
      case 'End':
        return to(shown.at(-1));
      case 'ArrowLeft':
        return this.forks.has(current) && !this.isFolded(current)
          ? toggle
          : to(this.nodes[shown[position]?.parent ?? 0]);
      case 'ArrowRight':
        return this.isFolded(current) ? toggle : to(shown.find(({ parent }) => parent === current));
      default:
        return undefined;
    }
  }
}
