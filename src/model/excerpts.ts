import { spanInFile, type Component, type Event, type Excerpt } from './component.js';

/** An excerpt that serves as a name: without the space around it, and with its accents composed. */
export function asName(excerpt: Excerpt): Excerpt {
  const text = excerpt.text.trim();
  if (text === excerpt.text && text === text.normalize()) return excerpt;
  const start = excerpt.text.indexOf(text);
  return { text: text.normalize(), ...spanInFile(excerpt, { start, end: start + text.length }) };
}

/** A name that the file does not spell has an empty span. */
export function impliedName(text: string, at: number): Excerpt {
  return { text, start: at, end: at };
}

export function sliceExcerpt(excerpt: Excerpt, start: number, end: number): Excerpt {
  const { anchors = [] } = excerpt;
  const later = anchors.flatMap((offset, i) =>
    i % 2 === 0 && offset > start && offset <= end ? [offset - start, anchors[i + 1]!] : [],
  );
  return { text: excerpt.text.slice(start, end), ...spanInFile(excerpt, { start, end }), anchors: later };
}

/** Makes one excerpt out of pieces of a file, in the file's order, and text that the file does not have. */
export function joinExcerpts(parts: readonly (Excerpt | string)[]): Excerpt {
  const written = parts.filter((part) => typeof part !== 'string');
  if (parts.length === 1) return written[0]!;
  const anchors: number[] = [];
  let text = '';
  for (const part of parts) {
    if (typeof part !== 'string') {
      anchors.push(text.length, part.start);
      part.anchors?.forEach((offset, i) => anchors.push(i % 2 === 0 ? text.length + offset : offset));
    }
    text += typeof part === 'string' ? part : part.text;
  }
  return { text, start: written[0]!.start, end: written.at(-1)!.end, anchors };
}

export function emptyComponent<Kind extends Component['kind']>(kind: Kind, name: Excerpt): Component & { kind: Kind };
export function emptyComponent(kind: Component['kind'], name: Excerpt): Component {
  const base = { name, start: name.start, end: name.end, damaged: false };
  return kind === 'context'
    ? { ...base, kind, extends: [], sets: [], constants: [], axioms: [] }
    : { ...base, kind, refines: [], sees: [], variables: [], invariants: [], variants: [], events: [] };
}

export function emptyEvent(name: Excerpt): Event {
  const parts = { refines: [], parameters: [], guards: [], witnesses: [], actions: [] };
  return { name, start: name.start, end: name.end, convergence: 'ordinary', extended: false, ...parts };
}
