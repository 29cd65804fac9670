import { BOOLEAN, INTEGER, PREDICATE, pairType, setType, type Type } from './type.js';

/** A type in which numbered variables stand for any type. */
export type TypePattern =
  | { readonly kind: 'fixed'; readonly type: Type }
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'set'; readonly element: TypePattern }
  | { readonly kind: 'pair'; readonly left: TypePattern; readonly right: TypePattern };

export interface Signature {
  readonly operands: readonly TypePattern[];
  /** The last operand pattern may repeat. */
  readonly variadic: boolean;
  readonly result: TypePattern;
}

const FIXED: Readonly<Record<string, Type>> = { Z: INTEGER, B: BOOLEAN, T: PREDICATE };

/**
 * Reads a signature such as `Pa Rab → Rab`. Types are in prefix notation: `P` a set, `X` a pair, `R` a relation,
 * `Z` integer, `B` boolean, `T` predicate (a truth), `a` to `d` any type. `…` marks an operand that may repeat.
 */
export function signature(text: string): Signature {
  const words = text.split(' ').filter((word) => word !== '→');
  const patterns = words.map((word) => readPattern([...word]));
  const result = patterns.pop()!;
  return { operands: patterns, variadic: text.includes('…'), result };
}

function readPattern(letters: string[]): TypePattern {
  const letter = letters.shift()!;
  if (letter === 'P') return { kind: 'set', element: readPattern(letters) };
  if (letter === 'X') return { kind: 'pair', left: readPattern(letters), right: readPattern(letters) };
  if (letter === 'R') {
    letters.unshift('P', 'X');
    return readPattern(letters);
  }
  const type = FIXED[letter];
  return type ? { kind: 'fixed', type } : { kind: 'variable', index: 'abcd'.indexOf(letter) };
}

export function operandPattern({ operands }: Signature, position: number): TypePattern {
  return operands[Math.min(position, operands.length - 1)]!;
}

/** Matches a type against a pattern, filling in `variables`. */
export function matchType(pattern: TypePattern, type: Type, variables: (Type | undefined)[]): boolean {
  switch (pattern.kind) {
    case 'fixed':
      return pattern.type === type;
    case 'variable':
      return type !== PREDICATE && (variables[pattern.index] ??= type) === type;
    case 'set':
      return type.kind === 'set' && matchType(pattern.element, type.element, variables);
    case 'pair':
      return (
        type.kind === 'pair' &&
        matchType(pattern.left, type.left, variables) &&
        matchType(pattern.right, type.right, variables)
      );
  }
}

/** The type that a pattern stands for, or nothing while one of its variables is unknown. */
export function fillType(pattern: TypePattern, variables: readonly (Type | undefined)[]): Type | undefined {
  switch (pattern.kind) {
    case 'fixed':
      return pattern.type;
    case 'variable':
      return variables[pattern.index];
    case 'set': {
      const element = fillType(pattern.element, variables);
      return element && setType(element);
    }
    case 'pair': {
      const left = fillType(pattern.left, variables);
      const right = fillType(pattern.right, variables);
      return left && right && pairType(left, right);
    }
  }
}
