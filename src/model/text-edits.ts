import type { Span } from '../formula/syntax.js';

/** Replaces a span with other text. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** Applies edits that do not overlap, given in any order. */
export function applyEdits(source: string, edits: readonly TextEdit[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}
