// The only way in which text reaches the page. Strings become text nodes or attribute values, never markup.
import { withoutPrivateGlyphs } from '../../../formula/private-glyphs.js';

export type Child = Node | string | false | undefined | readonly Child[];
export type Attributes = Readonly<Record<string, string | number | false | undefined>>;

const PRIVATE_GLYPH = /([\uE100-\uE103])/;
/** These would reorder or hide what stands around them. */
const CONTROLS = /(?![\t\n\r])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;

const BOTH_WAYS = 'M2 7h20M5 4 2 7l3 3M19 4l3 3-3 3';
const [SECOND_LEFT, SECOND_RIGHT] = ['M9 4 6 7l3 3', 'M15 4l3 3-3 3'];

/** Only Rodin's own font has these four symbols, so they are drawn. */
const DRAWN_GLYPHS: Readonly<Record<string, { name: string; width: number; path: string }>> = {
  '\uE100': { name: 'total relation', width: 24, path: BOTH_WAYS + SECOND_LEFT },
  '\uE101': { name: 'surjective relation', width: 24, path: BOTH_WAYS + SECOND_RIGHT },
  '\uE102': { name: 'total surjective relation', width: 24, path: BOTH_WAYS + SECOND_LEFT + SECOND_RIGHT },
  '\uE103': { name: 'override', width: 16, path: 'M11 2.5 1.5 7 11 11.5M11 4v6M7 7h8' },
};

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
  else parent.append(...child.split(PRIVATE_GLYPH).map((part, i) => (i % 2 ? drawn(part) : plainText(part))));
}

/** Its ASCII spelling is there unseen, for copying. */
function drawn(glyph: string): HTMLElement {
  const { name, width, path } = DRAWN_GLYPHS[glyph]!;
  const picture = svg('svg', { viewBox: `0 0 ${width} 14`, width, height: 14 }, svg('path', { d: path }));
  const attributes = { class: 'glyph', role: 'img', 'aria-label': name, title: name };
  return h('span', attributes, picture, h('span', 'unseen', plainText(glyph)));
}
