import type { ProofState, ProofTarget } from '../../proving-data.js';
import type { Connection } from '../connection.js';
import { h, joined, type Child } from '../dom.js';
import { notice } from '../parts.js';
import { hrefOf } from '../route.js';

/** The proofs that are not saved. The daemon keeps them only as long as this page is open. */
export class Drafts {
  /** Their steps, by qualified name. */
  private readonly unsaved = new Map<string, string>();

  constructor(private readonly connection: Connection) {
    addEventListener('beforeunload', (event) => this.unsaved.size > 0 && event.preventDefault());
  }

  note({ component, name }: ProofTarget, { isModified, steps }: ProofState): void {
    if (isModified) this.unsaved.set(`${component}/${name}`, steps);
    else this.unsaved.delete(`${component}/${name}`);
  }

  /** Links to those other than the one in view. Once they can no longer be saved, it gives all their steps. */
  notice(inView?: string): Child {
    if (this.unsaved.size > 0 && !this.connection.isOpen) {
      return [
        notice('open', 'The daemon has stopped, and these steps are not saved. Copy them to keep them.'),
        [...this.unsaved].map(([name, steps]) => h('pre', 'formula', `// ${name}\n${steps}`)),
      ];
    }
    const links = [...this.unsaved.keys()]
      .filter((name) => name !== inView)
      .map((name) => h('a', { class: 'name', href: hrefOf('prove', name) }, name));
    return links.length > 0 && h('p', 'notice open', 'Not saved yet: ', joined(links, ', '));
  }
}
