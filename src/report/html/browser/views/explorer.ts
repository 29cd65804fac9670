import { h, setChildren } from '../dom.js';
import { empty } from '../parts.js';
import type { Entry, Report } from '../report.js';
import { hrefOf, type Route } from '../route.js';
import { figure, icon } from '../verdicts.js';
import type { Screen, View } from '../view.js';
import { FilterBar, matching } from './filters.js';
import { obligationDetail } from './obligation.js';

export const explorerView: View = {
  id: 'obligations',
  title: 'Obligations',
  count: ({ obligations }) => obligations.length,
  render: (report, route) => new Explorer(report, route),
};

/** The obligations that pass the filters, and beside them the chosen one in full. */
class Explorer implements Screen {
  readonly element: HTMLElement;
  private readonly filters: FilterBar;
  private readonly count = h('p', { class: 'caption', role: 'status' });
  private readonly list = h('nav', { id: 'list', class: 'list steps', 'aria-label': 'Obligations' });
  private readonly detail = h('article', { id: 'detail', class: 'detail', tabindex: 0 });
  private readonly rows = new Map<Entry, HTMLElement>();
  private listed: string | undefined;
  private chosen: Entry | undefined;

  constructor(
    private readonly report: Report,
    private route: Route,
  ) {
    this.filters = new FilterBar(report, (parameters) => {
      // Typing should not fill the history.
      history.replaceState(null, '', hrefOf('obligations', '', parameters));
      this.follow({ ...this.route, subject: '', parameters });
    });
    this.element = h('div', 'explorer', h('div', 'finder', this.filters.element, this.count, this.list), this.detail);
    this.follow(route);
  }

  follow(route: Route): void {
    this.route = route;
    this.filters.show(route.parameters);
    const listed = hrefOf('obligations', '', route.parameters);
    if (listed !== this.listed) this.fillList();
    this.listed = listed;
    this.choose(route.subject ? this.report.obligation(route.subject) : this.rows.keys().next().value);
  }

  reveal(): void {
    if (this.route.subject && this.chosen) this.rows.get(this.chosen)?.scrollIntoView({ block: 'nearest' });
  }

  private fillList(): void {
    const { parameters } = this.route;
    const entries = matching(this.report, parameters);
    const groups = new Map<string, HTMLElement>();
    this.rows.clear();
    for (const entry of entries) {
      const { name } = entry.component;
      if (!groups.has(name)) {
        const flag = entry.component.incomplete && h('small', 'marked', icon('incomplete', ''), 'incomplete');
        groups.set(name, h('section', '', h('h2', '', h('span', 'name', name), flag)));
      }
      const href = hrefOf('obligations', entry.qualifiedName, parameters);
      const row = h(
        'a',
        { href, tabindex: -1 },
        icon(entry.mark),
        h('span', 'name', entry.name),
        entry.proof?.vacuous && h('small', 'tag', 'vacuous'),
      );
      this.rows.set(entry, row);
      groups.get(name)!.append(row);
    }
    setChildren(this.list, [...groups.values()]);
    setChildren(this.count, `${figure(entries.length)} of ${figure(this.report.obligations.length)} shown`);
  }

  /** Only the chosen row is a tab stop, or the way to the detail would lead through them all. */
  private choose(entry: Entry | undefined): void {
    const before = this.chosen && this.rows.get(this.chosen);
    before?.removeAttribute('aria-current');
    before?.setAttribute('tabindex', '-1');
    const row = entry && this.rows.get(entry);
    row?.setAttribute('aria-current', 'true');
    row?.setAttribute('tabindex', '0');
    this.chosen = entry;

    const { subject, parameters } = this.route;
    const back = h('a', { class: 'back', href: hrefOf('obligations', '', parameters) }, '← All obligations');
    const absence = subject ? `There is no obligation ${subject}.` : 'No obligation matches.';
    setChildren(this.detail, back, entry ? obligationDetail(this.report, entry) : empty(absence));
    this.element.classList.toggle('has-subject', subject !== '');
    if (this.detail.isConnected) this.detail.scrollTo(0, 0);
  }
}
