import { tokenAt } from '../../formula/lexer.js';

/** A formula in its author's layout, with symbols for ASCII spellings. It need not parse. */
export function inSymbols(text: string, declared: ReadonlySet<string>): string {
  const options = { isDeclared: (name: string) => declared.has(name) };
  let result = '';
  for (let offset = 0; offset < text.length;) {
    const token = tokenAt(text, offset, options);
    result += token?.text ?? text[offset]!;
    offset = token?.end ?? offset + 1;
  }
  return unindented(result);
}

/** Without blank lines, and with no more of the file's indentation than shows that a line continues the first. */
export function unindented(text: string, hanging = '  '): string {
  const [first = '', ...others] = text
    .replaceAll('\t', '    ')
    .split(/[\r\n]+/)
    .map((line) => line.trimEnd())
    .filter(Boolean);
  const margin = others.reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  return [first.trimStart(), ...others.map((line) => hanging + line.slice(margin))].join('\n');
}
