import type { Span } from '../formula/syntax.js';
import type { Finding } from './problem.js';

export const FILE_START: Span = { start: 0, end: 0 };

export function errorAt({ start, end }: Span, code: string, message: string, hint?: string): Finding {
  return { severity: 'error', code, message, ...(hint === undefined ? {} : { hint }), start, end };
}

/** Ends the reading of a whole file. The readers that this folder offers catch it. */
export class Unreadable extends Error {
  readonly finding: Finding;
  /** What the finding's span refers to, when the file could not be decoded as a whole. */
  text?: string;

  constructor(span: Span, code: string, message: string, hint?: string) {
    super(message);
    this.finding = errorAt(span, code, message, hint);
  }
}
