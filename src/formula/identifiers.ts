import { identifier, type Formula, type Identifier } from './formula.js';
import { isReserved } from './lexer.js';

const known = new WeakMap<Formula, ReadonlyMap<string, Identifier>>();

/** The free identifiers of a formula, by name, in the order in which they first occur. */
export function freeIdentifiers(formula: Formula): ReadonlyMap<string, Identifier> {
  const remembered = known.get(formula);
  if (remembered) return remembered;
  const found = new Map<string, Identifier>();
  const visit = (node: Formula): void => {
    if (node.op === 'identifier') found.set(node.name, node);
    else node.args.forEach(visit);
  };
  visit(formula);
  known.set(formula, found);
  return found;
}

export function primed({ name, type }: Identifier): Identifier {
  return identifier(`${name}'`, type);
}

export function isPrimed(name: string): boolean {
  return name.endsWith("'");
}

export function unprimed(name: string): string {
  return isPrimed(name) ? name.slice(0, -1) : name;
}

/** `name` if it is free, else the first free one of `name0`, `name1` and so on. A prime stays last. */
export function freshName(name: string, isTaken: (name: string) => boolean): string {
  if (!isTaken(name)) return name;
  const stem = unprimed(name);
  for (let suffix = 0; ; suffix++) {
    const candidate = `${stem}${suffix}${name.slice(stem.length)}`;
    if (!isTaken(candidate) && !isReserved(candidate)) return candidate;
  }
}
