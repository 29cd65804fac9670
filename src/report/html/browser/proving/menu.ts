import type { Offer } from '../../../../prover/interactive/view.js';
import { h, setChildren } from '../dom.js';
import { formula } from '../formula.js';
import { button, field, moveFocus } from './controls.js';

const MARGIN = 8;

/** What can be done at an operator. It closes on Escape, on a click elsewhere and when the proof changes. */
export class OfferMenu {
  readonly element = h('div', { class: 'offers', popover: 'auto', role: 'menu', 'aria-label': 'Rules' });

  constructor(
    private readonly takeStep: (text: string) => void,
    private readonly summaryOf: (tactic: string) => string | undefined,
  ) {
    this.element.addEventListener('keydown', (event) => {
      // The page's keys would act behind the menu.
      event.stopPropagation();
      if (event.key === 'Tab') this.close();
      if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
      event.preventDefault();
      moveFocus(this.items(), event.key === 'ArrowDown' ? 1 : -1);
    });
  }

  open(operator: HTMLElement, offers: readonly Offer[]): void {
    const { element } = this;
    this.close();
    setChildren(
      element,
      offers.map((offer) => this.item(offer)),
    );
    operator.focus();
    element.showPopover();
    const { left, top, bottom } = operator.getBoundingClientRect();
    const fitsBelow = bottom + element.offsetHeight + MARGIN < innerHeight;
    element.style.left = `${Math.max(MARGIN, Math.min(left - MARGIN, innerWidth - element.offsetWidth - MARGIN))}px`;
    element.style.top = `${fitsBelow ? bottom + 4 : Math.max(MARGIN, top - element.offsetHeight - 4)}px`;
    this.items()[0]?.focus();
  }

  close(): void {
    if (this.element.matches(':popover-open')) this.element.hidePopover();
  }

  private items(): HTMLElement[] {
    return [...this.element.querySelectorAll<HTMLElement>('button, input')];
  }

  private item({ title, step, needs, gives }: Offer): HTMLElement {
    const take = (rest = ''): void => {
      this.close();
      this.takeStep(`${step} ${rest}`.trim());
    };
    const summary = this.summaryOf(title);
    const content = [h('strong', '', title), gives ? formula(gives) : summary && h('small', 'quiet', summary)];
    if (!needs) return button({ class: 'offer', role: 'menuitem' }, content, take);
    return h('label', 'offer', content, field({ placeholder: `${needs}, then Enter` }, take));
  }
}
