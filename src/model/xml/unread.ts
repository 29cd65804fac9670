import { closest, editDistance } from '../../formula/suggestion.js';
import { errorAt, warningAt, type Finding } from '../problem.js';
import { CORE, attributeExcerpt, tagSpan, type XmlElement } from './parse-xml.js';
import { FORMULA_ATTRIBUTES, OPTIONAL_ATTRIBUTES } from './vocabulary.js';

/** Nearly every attribute is one of these, which spares it the search for a misspelling. */
const COMMON_ATTRIBUTES = new Set([
  'name',
  ...['label', 'identifier', 'target', 'comment', ...FORMULA_ATTRIBUTES].map((word) => CORE + word),
]);

/**
 * Whatever looks like a part of the model and is not among the elements that were read. None of it may go in silence:
 * a lost invariant would pass for a proved one, and a theorem that lost its flag would be assumed.
 */
export function unreadIn(document: string, element: XmlElement, read: ReadonlySet<XmlElement>): Finding[] {
  const inChildren = element.children.flatMap((child) =>
    read.has(child) ? unreadIn(document, child, read) : unreadElement(child, element),
  );
  return [...misspeltAttributes(document, element), ...brokenTags(element), ...inChildren];
}

function unreadElement(element: XmlElement, parent: XmlElement): Finding[] {
  const { tag } = element;
  if (belongsToEventB(tag)) {
    return [
      errorAt(tagSpan(element), 'unknown-element', `<${tag}> does not belong in <${parent.tag}>, and is left out`),
    ];
  }
  const message = `<${tag}> belongs to a plug-in, so its formula is not checked`;
  return holdsFormula(element) ? [warningAt(tagSpan(element), 'plugin-formula', message)] : [];
}

function holdsFormula({ attributes, children }: XmlElement): boolean {
  return FORMULA_ATTRIBUTES.some((name) => CORE + name in attributes) || children.some(holdsFormula);
}

/** A plug-in's name has a prefix of its own: not Event-B's, nor one that is a slip of the finger away from it. */
function belongsToEventB(name: string): boolean {
  const prefix = name.slice(0, name.lastIndexOf('.') + 1);
  return ['', 'org.eventb.'].includes(prefix) || name.startsWith(CORE) || editDistance(prefix.toLowerCase(), CORE) <= 2;
}

function misspeltAttributes(document: string, element: XmlElement): Finding[] {
  return Object.keys(element.attributes).flatMap((name) => {
    if (COMMON_ATTRIBUTES.has(name)) return [];
    const word = name.slice(name.lastIndexOf('.') + 1);
    const meant = OPTIONAL_ATTRIBUTES.find((each) => each === word) ?? closest(word, OPTIONAL_ATTRIBUTES);
    if (meant === undefined || name === CORE + meant || !belongsToEventB(name)) return [];
    return errorAt(
      attributeExcerpt(document, element, name)!,
      'bad-attribute',
      `${name} must be written ${CORE}${meant}`,
    );
  });
}

/** An element that has lost its `<` is well-formed text. */
function brokenTags({ strayTag }: XmlElement): Finding[] {
  return strayTag
    ? [errorAt(strayTag, 'unknown-element', "this text is left out; it may be an element without its '<'")]
    : [];
}
