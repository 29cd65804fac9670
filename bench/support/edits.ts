// Edits of Rodin XML, as people make them.
import type { Files } from './measure.js';

const FORMULA = /(org\.eventb\.core\.(?:predicate|assignment|expression)=")([^"]*)"/g;
const GUARD = /(<org\.eventb\.core\.guard [^>]*core\.predicate=")([^"]*)"/g;
const WORD = /&#?\w+;|(?!λ)[\p{L}_][\p{L}\p{N}_]*/gu;

function mapFiles(files: Files, edit: (text: string) => string): Files {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, edit(text)]));
}

function mapFormulas(files: Files, edit: (formula: string) => string): Files {
  return mapFiles(files, (text) => text.replace(FORMULA, (_, start, formula) => `${start}${edit(formula)}"`));
}

function renameWords(formula: string, names: ReadonlySet<string>, suffix: string): string {
  return formula.replace(WORD, (word) => (names.has(word) ? word + suffix : word));
}

function declaredNames(files: Files): Set<string> {
  const declarations = Object.values(files).flatMap((text) => [...text.matchAll(/core\.identifier="([^"]*)"/g)]);
  return new Set(declarations.map(([, name]) => name!));
}

/** Each changes every file that it can, and none changes the meaning. */
export const COSMETIC_EDITS: Readonly<Record<string, (files: Files) => Files>> = {
  comment: (files) =>
    mapFiles(files, (text) =>
      text
        .replace(/ org\.eventb\.core\.comment="[^"]*"/g, '')
        .replace(/ org\.eventb\.core\.label=/g, ' org.eventb.core.comment="new"$&'),
    ),
  layout: (files) => mapFormulas(files, (formula) => formula.replace(/[∧⇒≔]/g, '&#10;  $& ')),
  'attribute order': (files) =>
    mapFiles(files, (text) => text.replace(/ (name="[^"]*")((?: [\w.]+="[^"]*")+)/g, '$2 $1')),
  'renamed labels': (files) =>
    mapFiles(files, (text) => text.replace(/(<org\.eventb\.core\.(?:axiom|invariant) [^>]*core\.label=")/g, '$1new_')),
  'renamed bound variables': (files) => {
    const declared = declaredNames(files);
    return mapFormulas(files, (formula) => {
      const bound = [...formula.matchAll(/[∀∃]([^·]*)·/g)].flatMap(([, names]) => names!.match(WORD) ?? []);
      return renameWords(
        formula,
        new Set(bound.filter((name) => !declared.has(name) && !name.startsWith('&'))),
        '_new',
      );
    });
  },
};

export function withUnrelatedAxiom(files: Files): Files {
  const [name, text] = Object.entries(files).find(
    ([file, xml]) => file.endsWith('.buc') && !xml.includes('extendsContext'),
  )!;
  const addition = `<org.eventb.core.constant name="bench1" org.eventb.core.identifier="unrelated"/>
<org.eventb.core.axiom name="bench2" org.eventb.core.label="unrelated" org.eventb.core.predicate="unrelated ∈ ℕ"/>\n`;
  return { ...files, [name]: text.replace('</org.eventb.core.contextFile>', `${addition}$&`) };
}

/** Of the machines that have a guard, the file of the one with the longest chain of refinements behind it. */
export function lastRefinement(files: Files): string {
  const depth = (name: string): number => {
    const abstract = files[name]?.match(/<org\.eventb\.core\.refinesMachine [^>]*core\.target="([^"]*)"/)?.[1];
    return abstract === undefined ? 0 : 1 + depth(`${abstract}.bum`);
  };
  const machines = Object.keys(files).filter((name) => name.endsWith('.bum') && files[name]!.match(GUARD));
  if (machines.length === 0) throw new Error('No machine of this project has a guard to edit');
  return machines.sort((a, b) => depth(b) - depth(a))[0]!;
}

/** Strengthens one guard of the last refinement. Each round takes another guard, spread over the file, and a new text. */
export function withEditedGuard(files: Files, round: number): Files {
  const name = lastRefinement(files);
  const text = files[name]!;
  const guards = [...text.matchAll(GUARD)];
  const { index, 0: whole, 1: start, 2: predicate } = guards[Math.floor(((round * 0.618) % 1) * guards.length)]!;
  const guard = `${start}(${predicate}) ∧ ${round} ∈ ℕ"`;
  return { ...files, [name]: text.slice(0, index) + guard + text.slice(index + whole.length) };
}

/** One project of several copies. Each copy has names of its own, so that they share next to no sequents. */
export function multiplied(files: Files, copies: number): Files {
  const declared = declaredNames(files);
  const copy = (suffix: string): [string, string][] =>
    Object.entries(mapFormulas(files, (formula) => renameWords(formula, declared, suffix))).map(([name, text]) => [
      name.replace(/\.bu[cm]$/, `${suffix}$&`),
      text
        .replace(/(core\.identifier="[^"]*)"/g, `$1${suffix}"`)
        .replace(
          /(<org\.eventb\.core\.(?:extendsContext|seesContext|refinesMachine) [^>]*core\.target="[^"]*)"/g,
          `$1${suffix}"`,
        )
        .replace(/(<org\.eventb\.core\.witness [^>]*core\.label="[^"']*)/g, `$1${suffix}`),
    ]);
  return Object.fromEntries(Array.from({ length: copies }, (_, i) => copy(`_copy${i}`)).flat());
}
