import type { FormulaView, HypothesisView } from '../../../../prover/interactive/view.js';
import type { ProofAction, ProofState } from '../../proving-data.js';
import { h, setChildren, type Child } from '../dom.js';
import { formula, inLines } from '../formula.js';
import { notice } from '../parts.js';
import { button, enable, field, moveFocus } from './controls.js';
import type { OfferMenu } from './menu.js';

/** The current node's hypotheses and goal, and the search among the hypotheses that are not selected. */
export class SequentPane {
  private readonly count = h('small', '');
  private readonly box = h('div', { id: 'sequent', class: 'sequent', tabindex: -1 });
  private readonly remark = h('div', '');
  private readonly query = field({
    id: 'search',
    type: 'search',
    placeholder: 'Search',
    'aria-label': 'Search the hypotheses',
  });
  private readonly others = h('small', '');
  private readonly found = h('div', { id: 'found', tabindex: -1 });
  private readonly lasso = button(
    { 'data-key': 'l', title: 'Select the hypotheses that share a name with what is in view' },
    'Lasso',
    () => this.step('lasso'),
  );
  private readonly listAll = button({ title: 'List every hypothesis that is not selected' }, 'Show all', () => {
    this.query.value = '';
    this.act({ action: 'search', text: this.state?.found ? null : '' });
  });
  private state: ProofState | undefined;

  readonly sequent = h('section', '', h('h2', '', 'Goal', this.count), this.box, this.remark);
  readonly search = h(
    'section',
    '',
    h('div', 'rank', h('h2', '', 'Other hypotheses', this.others), this.query, this.listAll, this.lasso),
    this.found,
  );

  constructor(
    private readonly act: (action: ProofAction) => void,
    private readonly menu: OfferMenu,
  ) {
    this.query.addEventListener('input', () => act({ action: 'search', text: this.query.value.trim() || null }));
  }

  show(state: ProofState): void {
    this.state = state;
    const { goal, hypotheses, found, unselectedCount } = state;
    const { step, misfit, review } = state.nodes[state.current]!;
    const contradict = this.shortcut('¬', 'Prove by contradiction', 'contradict');
    const selected = hypotheses.length > 0 ? this.lines(hypotheses) : h('p', 'quiet', 'No hypothesis is selected.');
    const claim = h(
      'div',
      'goal',
      h('span', { class: 'turnstile', title: 'goal' }, '⊢'),
      this.formula(goal),
      contradict,
    );
    setChildren(
      this.count,
      `with ${hypotheses.length} selected ${hypotheses.length === 1 ? 'hypothesis' : 'hypotheses'}`,
    );
    setChildren(this.box, h('div', { id: 'selected', class: 'hypotheses', tabindex: -1 }, selected), claim);
    setChildren(
      this.remark,
      misfit && notice('open', `The script goes on with “${misfit.step}”, which does not fit: ${misfit.reason}`),
      review !== undefined && h('p', 'notice reviewed', `Reviewed, not proved: ${review}`),
      step && review === undefined && h('p', 'caption', 'Its step is ', formula(step), '. Prune to take another.'),
    );
    setChildren(this.others, found ? `${found.length} of ${unselectedCount}` : `${unselectedCount}`);
    setChildren(this.listAll, found ? 'Hide' : 'Show all');
    setChildren(this.found, found && h('div', 'sequent', this.results(found)));
    enable(this.lasso, this.isPending && unselectedCount > 0);
  }

  /** What a step adds comes last. */
  revealNewest(): void {
    const list = this.box.firstElementChild;
    list?.scrollTo(0, list.scrollHeight);
  }

  private get isPending(): boolean {
    return !this.state!.nodes[this.state!.current]!.step;
  }

  private step(text: string): void {
    this.act({ action: 'step', text });
  }

  private results(found: readonly HypothesisView[]): Child {
    if (found.length === 0) return h('p', 'hypotheses quiet', 'There is none that is not selected.');
    const selectAll = (): void => this.step(`select ${found.map(({ reference }) => reference).join(' ')}`);
    const all =
      this.isPending && found.length > 1 && button({ class: 'link' }, `Select these ${found.length}`, selectAll);
    return h('div', 'hypotheses', this.lines(found), all);
  }

  private lines(hypotheses: readonly HypothesisView[]): HTMLElement {
    const rows = hypotheses.map((hypothesis) => {
      const { label = `#${hypothesis.number}`, reference, selected } = hypothesis;
      const tools = [
        this.shortcut('¬', `Contradict ${label}`, `contradict ${reference}`),
        selected
          ? this.shortcut('−', `Deselect ${label}`, `deselect ${reference}`)
          : this.shortcut('+', `Select ${label}`, `select ${reference}`),
      ];
      return h('div', 'line', h('span', 'name quiet', label), this.formula(hypothesis), h('span', 'shortcuts', tools));
    });
    return h('div', 'lines', rows);
  }

  private shortcut(sign: string, title: string, step: string): Child {
    return this.isPending && button({ class: 'shortcut', title, 'aria-label': title }, sign, () => this.step(step));
  }

  /** A formula is one tab stop, and the arrow keys move among its operators. */
  private formula({ text: unbroken, operators }: FormulaView): HTMLElement {
    const text = inLines(unbroken);
    if (!this.isPending) return formula(text);
    const piece = (start: number, end?: number): Node[] => [...formula(text.slice(start, end)).childNodes];
    const buttons = operators.map(({ start, end, offers }, index) => {
      const title = offers.map((offer) => offer.title).join(', ');
      const attributes = { class: 'operator', title, 'aria-haspopup': 'menu', tabindex: index === 0 ? 0 : -1 };
      const element = button(attributes, piece(start, end), () => this.menu.open(element, offers));
      return element;
    });
    const parts = operators.map(({ start }, index) => [piece(operators[index - 1]?.end ?? 0, start), buttons[index]]);
    const element = h('code', 'formula', parts, piece(operators.at(-1)?.end ?? 0));
    element.addEventListener('keydown', ({ key, altKey }) => {
      if (!altKey && (key === 'ArrowRight' || key === 'ArrowLeft')) moveFocus(buttons, key === 'ArrowRight' ? 1 : -1);
    });
    return element;
  }
}
