import { unprimed } from '../formula/identifiers.js';
import { looseTokens } from '../model/formula-names.js';
import { LIMITS } from '../model/limits.js';
import { parentSetOf } from '../model/rodin/obligations-file.js';
import { trimmedName } from '../model/rodin/output-file.js';
import { applyEdits, type TextEdit } from '../model/text-edits.js';
import { CORE, attributeExcerpt, parseXml, type XmlElement } from '../model/xml/parse-xml.js';
import type { ObligationChange } from './obligation-changes.js';
import { escapeXml } from './write-xml.js';

const OF_AN_OBLIGATION = new Set(['prProof', 'psStatus', 'poSequent'].map((tag) => CORE + tag));
const IDENTIFIERS = new Set(['prIdent', 'poIdentifier'].map((tag) => CORE + tag));
const WITH_NAMES = ['predicate', 'expression', 'type', 'prSets', 'prFresh'].map((name) => CORE + name);

/**
 * The edits that keep a `.bpr`, `.bps` or `.bpo` in step with a rename. The old and the new name change places
 * throughout a proof, bound or not: that cannot capture, so what was a proof is still one. Throws `Unreadable`.
 */
export function renameInProofs(
  document: string,
  changes: ReadonlyMap<string, ObligationChange>,
  [oldName, newName]: readonly [string, string],
): TextEdit[] {
  const edits: TextEdit[] = [];
  const set = (element: XmlElement, attribute: string, value: string): void => {
    if (value === element.attributes[attribute]) return;
    const { start, end } = attributeExcerpt(document, element, attribute)!;
    edits.push({ start, end, text: escapeXml(value).replaceAll("'", document[end] === "'" ? '&apos;' : "'") });
  };
  const swapWithin = (top: XmlElement): void => {
    const pending = [top];
    for (let element = pending.pop(); element; element = pending.pop()) {
      for (const attribute of IDENTIFIERS.has(element.tag) ? ['name', ...WITH_NAMES] : WITH_NAMES) {
        const value = element.attributes[attribute];
        if (value?.includes(oldName) || value?.includes(newName))
          set(element, attribute, swapped(value, oldName, newName));
      }
      for (const child of element.children) pending.push(child);
    }
  };

  const { children } = parseXml(document, LIMITS.proofDepth);
  const vacated = new Map([...changes].map(([old, { name }]) => [name, old]));
  const anyReworded = [...changes.values()].some((change) => change.reworded);
  const shared = new Map(children.map((element) => [element.attributes.name, element]));
  const reworded = new Set<XmlElement>();
  for (const element of children.filter(({ tag }) => OF_AN_OBLIGATION.has(tag))) {
    const name = trimmedName(element.attributes.name ?? '');
    const change = changes.get(name);
    // A proof left over under the new name moves aside to the old one.
    const renamed = change?.name ?? vacated.get(name) ?? name;
    if (renamed !== name) set(element, 'name', renamed);
    // A build may find a proof by its goal, so one without an obligation of its name follows the others.
    if (!(change?.reworded ?? anyReworded)) continue;
    reworded.add(element);
    let hypotheses = element.children.find(({ tag }) => tag === `${CORE}poPredicateSet`);
    while ((hypotheses &&= shared.get(parentSetOf(hypotheses) ?? '')) && !reworded.has(hypotheses))
      reworded.add(hypotheses);
  }
  reworded.forEach(swapWithin);
  return edits;
}

/** The text of a formula in which two names have changed places. */
export function swapped(text: string, a: string, b: string): string {
  const edits = looseTokens(text, { isDeclared: (name) => name === a }).flatMap(({ kind, text: word, start, end }) => {
    const stem = unprimed(word);
    if (kind !== 'name' || (stem !== a && stem !== b)) return [];
    return { start, end, text: (stem === a ? b : a) + word.slice(stem.length) };
  });
  return applyEdits(text, edits);
}
