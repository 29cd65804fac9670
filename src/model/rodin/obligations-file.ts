import type { XmlElement } from '../xml/parse-xml.js';
import {
  childrenOf,
  malformed,
  nameOf,
  optional,
  readOutputFile,
  required,
  typesIn,
  type Reading,
} from './output-file.js';

/** A link in a chain of hypotheses. Sequents share links as objects. */
export interface PredicateSet {
  readonly name: string;
  readonly parent: PredicateSet | undefined;
  /** The types of the identifiers that this link adds, by name. */
  readonly types: ReadonlyMap<string, string>;
  readonly predicates: readonly string[];
}

export interface RodinSequent {
  readonly name: string;
  readonly hypotheses: PredicateSet;
  readonly goal: string;
  /** Changes whenever Rodin changes the sequent. */
  readonly stamp: string | undefined;
  /** False if Rodin left out faulty elements on the way to it. */
  readonly accurate: boolean;
}

/** Reads a `.bpo`. Formulas and types stay text. */
export function readObligationsFile(bytes: Uint8Array): Reading<RodinSequent[]> {
  return readOutputFile(bytes, 'poFile', 4, (root) => {
    const resolve = resolverFor(root);
    return childrenOf(root, 'poSequent').map((sequent) => {
      const name = nameOf(sequent);
      const only = (tag: string): XmlElement => childrenOf(sequent, tag)[0] ?? malformed(`${name} has no ${tag}`);
      return {
        name,
        hypotheses: resolve(only('poPredicateSet')),
        goal: required(only('poPredicate'), 'predicate'),
        stamp: optional(sequent, 'poStamp'),
        accurate: optional(sequent, 'accurate') !== 'false',
      };
    });
  });
}

/** A chain's links, first to last. */
export function setsOf(last: PredicateSet): PredicateSet[] {
  const sets: PredicateSet[] = [];
  for (let set: PredicateSet | undefined = last; set; set = set.parent) sets.push(set);
  return sets.reverse();
}

/** The name of the predicate set that this one continues. */
export function parentSetOf(set: XmlElement): string | undefined {
  return optional(set, 'parentSet')
    ?.replace(/^.*\.poPredicateSet#/s, '')
    .replace(/\\(.)/gs, '$1');
}

function resolverFor(root: XmlElement): (element: XmlElement) => PredicateSet {
  const shared = new Map(childrenOf(root, 'poPredicateSet').map((element) => [nameOf(element), element]));
  const resolved = new Map<XmlElement, PredicateSet>();
  const parentOf = (element: XmlElement): XmlElement | undefined => {
    const name = parentSetOf(element);
    if (name === undefined) return undefined;
    return shared.get(name) ?? malformed(`the hypotheses ${name} are missing`);
  };
  return (last) => {
    const pending: XmlElement[] = [];
    let next: XmlElement | undefined = last;
    for (; next && !resolved.has(next); next = parentOf(next)) {
      if (pending.push(next) > shared.size + 1) malformed('its hypotheses form a cycle');
    }
    let parent = next && resolved.get(next);
    for (const element of pending.reverse()) {
      const predicates = childrenOf(element, 'poPredicate').map((child) => required(child, 'predicate'));
      parent = { name: nameOf(element), parent, types: typesIn(element, 'poIdentifier'), predicates };
      resolved.set(element, parent);
    }
    return parent!;
  };
}
