import { SaxesParser } from 'saxes';
import type { Span } from '../../formula/syntax.js';
import type { Excerpt } from '../component.js';
import { Unreadable } from '../unreadable.js';

/** What the names of Event-B's own elements and attributes start with. */
export const CORE = 'org.eventb.core.';

export interface XmlElement extends Span {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The first piece of text between the children that holds a name of Event-B. */
  readonly strayTag?: Span;
}

interface OpenElement extends XmlElement {
  readonly children: XmlElement[];
  end: number;
  strayTag?: Span;
}

/** The root of a document. Elements below `keptDepth` are checked but not kept. Throws `Unreadable`. */
export function parseXml(text: string, maxDepth: number, keptDepth = maxDepth): XmlElement {
  const parser = new SaxesParser({ position: false, defaultXMLVersion: '1.0', forceXMLVersion: true, xmlns: false });
  const open: OpenElement[] = [{ tag: '', attributes: {}, children: [], start: 0, end: 0 }];
  const here = (): Span => ({ start: Math.max(parser.position - 1, 0), end: parser.position });
  let depth = 0;
  let atEnd = false;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > maxDepth) throw new Unreadable(here(), 'xml-too-deep', `elements nest more than ${maxDepth} deep`);
    if (depth > keptDepth) return;
    const element = { tag: name, attributes, children: [], start: text.lastIndexOf('<', parser.position - 1), end: 0 };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    if (depth-- <= keptDepth) open.pop()!.end = parser.position;
  });
  parser.on('text', (content) => {
    if (depth > keptDepth || !content.includes(CORE)) return;
    const start = text.indexOf(CORE, text.lastIndexOf('>', text.lastIndexOf(CORE, parser.position - 1)));
    open.at(-1)!.strayTag ??= { start, end: start + CORE.length };
  });
  parser.on('doctype', () => {
    const start = text.indexOf('<!DOCTYPE');
    const message = 'the file has a DOCTYPE, which Rodin never writes; its entities are not read';
    throw new Unreadable({ start, end: start + '<!DOCTYPE'.length }, 'xml-doctype', message, 'remove the DOCTYPE');
  });
  parser.on('error', ({ message }) => {
    if (!atEnd)
      throw new Unreadable(here(), 'xml-malformed', `the XML is not well formed: ${message.replace(/\.$/, '')}`);
    const end = { start: text.length, end: text.length };
    throw new Unreadable(end, 'file-cut-off', 'the file is cut off: it ends before its XML is complete');
  });
  parser.write(text);
  atEnd = true;
  parser.close();
  return open[0]!.children[0]!;
}

const ATTRIBUTE = /\s+([^ \t\r\n=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const RESPELT = /&[^;]*;|\r\n/g;

/** An attribute's value, with where each of its characters is in the document. */
export function attributeExcerpt(document: string, element: XmlElement, name: string): Excerpt | undefined {
  const text = element.attributes[name];
  if (text === undefined) return undefined;
  ATTRIBUTE.lastIndex = tagSpan(element).end;
  let match = ATTRIBUTE.exec(document)!;
  while (match[1] !== name) match = ATTRIBUTE.exec(document)!;
  const spelling = match[2] ?? match[3]!;
  const end = ATTRIBUTE.lastIndex - 1;
  const start = end - spelling.length;
  if (spelling.length === text.length) return { text, start, end };

  const anchors: number[] = [];
  let saved = 0;
  for (const { 0: written, index } of spelling.matchAll(RESPELT)) {
    saved += written.length - (text.codePointAt(index - saved)! > 0xffff ? 2 : 1);
    anchors.push(index + written.length - saved, start + index + written.length);
  }
  return { text, start, end, anchors };
}

export function tagSpan({ start, tag }: XmlElement): Span {
  return { start: start + 1, end: start + 1 + tag.length };
}
