import { OPERATORS, PUNCTUATION } from '../../formula/operators.js';

export interface SymbolHelp {
  readonly glyph: string;
  readonly ascii: readonly string[];
  /** The operator's name in words; empty for punctuation. */
  readonly title: string;
}

const inWords = (name: string): string => name.replace(/(?<=[a-z])[A-Z0-9]/g, (next) => ` ${next.toLowerCase()}`);

/** Every symbol but brackets, once. */
export const SYMBOLS: readonly SymbolHelp[] = [
  ...Object.entries(OPERATORS).map(([name, { glyph, ascii }]) => ({ glyph, ascii, title: inWords(name) })),
  ...Object.entries(PUNCTUATION).map(([glyph, ascii]) => ({ glyph, ascii, title: '' })),
].filter(({ glyph }, i, all) => !/[()[\]{},]/.test(glyph) && all.findIndex((each) => each.glyph === glyph) === i);
