import { OPERATORS } from './operators.js';

/** Spells Rodin's four private-use glyphs in ASCII, for readers without its font. */
export function withoutPrivateGlyphs(text: string): string {
  const spell = (glyph: string): string => Object.values(OPERATORS).find((row) => row.glyph === glyph)!.ascii[0]!;
  return text.replace(/[\uE100-\uE103]/g, spell);
}
