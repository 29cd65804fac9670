import { isProved } from '../../../marks.js';
import type { ProofTarget } from '../../proving-data.js';
import type { Connection } from '../connection.js';
import { h } from '../dom.js';
import { card, empty } from '../parts.js';
import { Drafts } from '../proving/drafts.js';
import { Perspective } from '../proving/perspective.js';
import type { Report } from '../report.js';
import { hrefOf } from '../route.js';
import { icon } from '../verdicts.js';
import type { View } from '../view.js';

/** For the live page alone. */
export function provingView(connection: Connection): View {
  const drafts = new Drafts(connection);
  const perspective = new Perspective(connection, drafts);
  // An obligation may leave the model while its proof is open.
  const opened = new Map<string, ProofTarget>();
  return {
    id: 'prove',
    title: 'Prove',
    render(report, { subject }) {
      const entry = report.obligation(subject);
      if (entry) opened.set(subject, { component: entry.component.name, name: entry.name });
      const target = opened.get(subject);
      if (!target) return { element: choice(report, subject, drafts) };
      perspective.open(report, target);
      return { element: perspective.element };
    },
  };
}

function choice({ obligations }: Report, subject: string, drafts: Drafts): HTMLElement {
  const links = obligations
    .filter(({ mark }) => !isProved(mark))
    .map(({ mark, qualifiedName }) =>
      h('a', { href: hrefOf('prove', qualifiedName) }, icon(mark), h('span', 'name', qualifiedName)),
    );
  return h(
    'div',
    'page narrow',
    subject && h('p', 'notice error', `There is no obligation ${subject}.`),
    drafts.notice(),
    links.length > 0
      ? card('Left to prove', h('nav', { id: 'unproved', class: 'steps' }, links))
      : empty('Nothing is left to prove. Any obligation can still be opened here from its own page.'),
  );
}
