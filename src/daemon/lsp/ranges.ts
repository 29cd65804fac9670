import type { Range } from 'vscode-languageserver';
import type { Span } from '../../formula/syntax.js';
import { locate, type Location } from '../../model/problem.js';

export function rangeOf({ line, column, endLine, endColumn }: Location): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

export function rangeIn(lineStarts: readonly number[], span: Span): Range {
  return rangeOf(locate('', lineStarts, span));
}

/** A cursor just after a span is still on it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
