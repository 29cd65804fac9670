import { spanInFile, type Component, type Excerpt } from './component.js';

/** An excerpt that serves as a name: without the space around it, and with its accents composed. */
export function asName(excerpt: Excerpt): Excerpt {
  const text = excerpt.text.trim();
  if (text === excerpt.text && text === text.normalize()) return excerpt;
  const start = excerpt.text.indexOf(text);
  return { text: text.normalize(), ...spanInFile(excerpt, { start, end: start + text.length }) };
}

export function emptyComponent<Kind extends Component['kind']>(kind: Kind, name: Excerpt): Component & { kind: Kind };
export function emptyComponent(kind: Component['kind'], name: Excerpt): Component {
  const base = { name, start: name.start, end: name.end, damaged: false };
  return kind === 'context'
    ? { ...base, kind, extends: [], sets: [], constants: [], axioms: [] }
    : { ...base, kind, refines: [], sees: [], variables: [], invariants: [], variants: [], events: [] };
}
