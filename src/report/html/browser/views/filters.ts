import type { VerdictMark } from '../../../marks.js';
import { h, plainText } from '../dom.js';
import type { Entry, Report } from '../report.js';
import type { Route } from '../route.js';
import { MARK_NAMES, figure, icon, tally } from '../verdicts.js';

type Filters = Route['parameters'];

const SHORT_NAMES: Readonly<Record<VerdictMark, string>> = {
  auto: 'Automatic',
  script: 'Script',
  rodin: 'Rodin',
  reviewed: 'Reviewed',
  open: 'Open',
  refuted: 'Refuted',
};

/** Every word of the search must occur in the name, the goal or the tag `vacuous`. */
export function matching(report: Report, { q = '', verdict, component, kind, element }: Filters): Entry[] {
  const words = q.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = (entry: Entry): boolean => {
    const text = plainText(
      `${entry.qualifiedName} ${report.formula(entry.goal)}${entry.proof?.vacuous ? ' vacuous' : ''}`,
    ).toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return (element && component ? report.obligationsAt(component, element) : report.obligations).filter(
    (entry) =>
      (!verdict || verdict.split(',').includes(entry.mark)) &&
      (!component || entry.component.name === component) &&
      (!kind || entry.kind === kind) &&
      (words.length === 0 || hasWords(entry)),
  );
}

export class FilterBar {
  readonly element: HTMLElement;
  private readonly search = h('input', {
    id: 'search',
    type: 'search',
    placeholder: 'Search names and goals',
    'aria-label': 'Search names and goals',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  private readonly component: HTMLSelectElement;
  private readonly kind: HTMLSelectElement;
  private readonly chips = new Map<string, HTMLElement>();
  private readonly elementChip = h('button', { class: 'chip', 'aria-pressed': 'true', title: 'Remove this filter' });
  private filters: Filters = {};

  constructor({ obligations }: Report, onChange: (filters: Filters) => void) {
    const change = (changes: Filters): void => onChange({ ...this.filters, ...changes });
    this.component = select(
      'component',
      obligations.map(({ component }) => component.name),
    );
    this.kind = select('kind', obligations.map(({ kind }) => kind).sort());
    this.search.addEventListener('input', () => change({ q: this.search.value }));
    this.component.addEventListener('change', () => change({ component: this.component.value, element: '' }));
    this.kind.addEventListener('change', () => change({ kind: this.kind.value }));
    this.elementChip.addEventListener('click', () => change({ element: '' }));
    for (const [mark, count] of tally(obligations)) {
      const attributes = { id: `only-${mark}`, class: `chip ${mark}`, title: MARK_NAMES[mark] };
      const chip = h('button', attributes, icon(mark, ''), SHORT_NAMES[mark], h('small', '', figure(count)));
      chip.addEventListener('click', () => {
        const others = this.verdicts().filter((other) => other !== mark && this.chips.has(other));
        change({ verdict: (this.verdicts().includes(mark) ? others : [...others, mark]).join(',') });
      });
      this.chips.set(mark, chip);
    }
    const chips = h('div', 'chips', [...this.chips.values()], this.elementChip);
    this.element = h('div', { class: 'filters', role: 'search' }, this.search, this.component, this.kind, chips);
  }

  show(filters: Filters): void {
    this.filters = filters;
    const { q = '', component = '', kind = '', element = '' } = filters;
    if (this.search.value !== q) this.search.value = q;
    this.component.value = component;
    this.kind.value = kind;
    this.elementChip.hidden = !element;
    this.elementChip.textContent = `${plainText(element.replace('.', ' '))} ×`;
    for (const [mark, chip] of this.chips) chip.setAttribute('aria-pressed', `${this.verdicts().includes(mark)}`);
  }

  private verdicts(): string[] {
    return this.filters.verdict?.split(',') ?? [];
  }
}

function select(id: string, values: readonly string[]): HTMLSelectElement {
  const options = [...new Set(values)].map((value) => new Option(plainText(value), value));
  return h('select', { id, 'aria-label': id }, new Option(`All ${id}s`, ''), options);
}
