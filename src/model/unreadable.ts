import type { Span } from '../formula/syntax.js';
import { errorAt, type Finding } from './problem.js';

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
