import { isPredicate, type Binder, type Formula } from '../../../formula/formula.js';
import { normalize } from './normalize.js';
import { BOOL, forall, INT, TooLarge, type Sort, type Term } from './term.js';
import { Translator } from './translator.js';

/** A predicate in SMT-LIB, with what must come before it. */
interface Encoded {
  readonly text: string;
  readonly sorts: ReadonlySet<string>;
  readonly declarations: ReadonlySet<string>;
  readonly definitions: ReadonlyMap<string, string>;
}

/** A valid formula. A `∀` may come with a term over its variables: it is then instantiated only for terms of that form. */
export interface Axiom {
  readonly formula: Formula;
  readonly trigger?: Formula;
}

const known = new WeakMap<Formula, Encoded | undefined>();

/**
 * Declares and asserts the premises, named `p0`, `p1` and so on for the unsat core, and the axioms.
 * A formula too large to translate is left out, which can only make the rest harder to refute.
 */
export function assertions(premises: readonly Formula[], axioms: readonly Axiom[]): string {
  const sorts = new Set<string>();
  const declarations = new Set<string>();
  const definitions = new Map<string, string>();
  const asserted: string[] = [];
  for (const [i, { formula, trigger }] of [...premises.map((formula): Axiom => ({ formula })), ...axioms].entries()) {
    if (!known.has(formula)) known.set(formula, encode(formula, trigger));
    const encoded = known.get(formula);
    if (!encoded) continue;
    for (const sort of encoded.sorts) sorts.add(sort);
    for (const declaration of encoded.declarations) declarations.add(declaration);
    for (const [key, axiom] of encoded.definitions) if (!definitions.has(key)) definitions.set(key, axiom);
    asserted.push(i < premises.length ? `(assert (! ${encoded.text} :named p${i}))` : `(assert ${encoded.text})`);
  }
  return [...sorts, ...declarations, ...definitions.values(), ...asserted].join('\n');
}

function encode(formula: Formula, trigger: Formula | undefined): Encoded | undefined {
  const sorts = new Set<string>();
  const declarations = new Set<string>();
  const declareSort = (sort: Sort): void => {
    if (sort !== BOOL && sort !== INT) sorts.add(`(declare-sort ${sort.name} 0)`);
  };
  const declare = (term: Term): void => {
    declareSort(term.sort);
    if (term.declaration) declarations.add(term.declaration);
    term.args.forEach(declare);
    term.triggers?.flat().forEach(declare);
  };
  try {
    const translator = new Translator();
    const term = trigger
      ? triggered(translator, formula as Binder, trigger)
      : normalize(translator.predicate(formula, []));
    declare(term);
    const definitions = new Map<string, string>();
    for (const [key, axiom] of translator.definitions.axioms) {
      declare(axiom!);
      definitions.set(key, `(assert ${axiom!.text})`);
    }
    return { text: term.text, sorts, declarations, definitions };
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

function triggered(translator: Translator, formula: Binder, trigger: Formula): Term {
  const { variables, inner } = translator.enter(formula, []);
  const pattern = isPredicate(trigger) ? translator.predicate(trigger, inner) : translator.single(trigger, inner);
  const body = normalize(translator.predicate(formula.args[0]!, inner));
  return forall(variables, body, pattern.declaration ? [[pattern]] : undefined);
}
