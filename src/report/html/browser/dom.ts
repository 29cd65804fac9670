// The only way in which text reaches the page. Strings become text nodes or attribute values, never markup.
import { withoutPrivateGlyphs } from '../../../formula/private-glyphs.js';
import { DRAWN_GLYPHS } from './glyphs.js';

export type Child = Node | string | false | undefined | readonly Child[];
export type Attributes = Readonly<Record<string, string | number | false | undefined>>;

const DRAWN_GLYPH = new RegExp(`([${Object.keys(DRAWN_GLYPHS).join('')}])`);
/** These would reorder or hide what stands around them. */
const CONTROLS = /(?![\t\n\r])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;

/** An HTML element. A string in place of the attributes gives its classes. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes | string,
  ...children: Child[]
): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function setChildren(parent: Element, ...children: Child[]): void {
  parent.replaceChildren();
  append(parent, children);
}

export function joined(items: readonly Child[], separator: string): Child[] {
  return items.filter(Boolean).map((item, index) => [index > 0 && separator, item]);
}

export function plainText(text: string): string {
  return withoutPrivateGlyphs(text).replace(CONTROLS, '\uFFFD');
}

function filled<Target extends Element>(element: Target, attributes: Attributes | string, children: Child[]): Target {
  for (const [name, value] of Object.entries(typeof attributes === 'string' ? { class: attributes } : attributes)) {
    if (value !== undefined && value !== false && value !== '') element.setAttribute(name, plainText(`${value}`));
  }
  append(element, children);
  return element;
}

function append(parent: Element, child: Child): void {
  if (!child) return;
  if (child instanceof Node) parent.append(child);
  else if (typeof child !== 'string') for (const each of child) append(parent, each);
  else if (parent instanceof SVGElement) parent.append(plainText(child));
  else parent.append(...child.split(DRAWN_GLYPH).map((part, i) => (i % 2 ? drawn(part) : plainText(part))));
}

/** The symbol is there unseen as text too, for copying. */
function drawn(glyph: string): HTMLElement {
  const { name, width, path } = DRAWN_GLYPHS[glyph]!;
  const picture = svg('svg', { viewBox: `0 0 ${width} 14`, width, height: 14 }, svg('path', { d: path }));
  const attributes = { class: 'glyph', role: 'img', 'aria-label': name, title: name };
  return h('span', attributes, picture, h('span', 'unseen', new Text(plainText(glyph))));
}
