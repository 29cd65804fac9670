import { withoutPrivateGlyphs } from '../../formula/private-glyphs.js';
import type { Status } from '../../graph/result.js';
import type { Location, Severity } from '../../model/problem.js';

type Paint = (text: string) => string;

/** How a report looks on one stream. */
export interface Style extends Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'blue' | 'cyan', Paint> {
  readonly columns: number;
  /** Turns a path of the result into one that the user can open. */
  readonly path: (file: string) => string;
}

interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
}

export function styleFor(stream: Stream, path = (file: string): string => file, env = process.env): Style {
  const isForced = Boolean(env.FORCE_COLOR) && env.FORCE_COLOR !== '0';
  const hasColour = !env.NO_COLOR && (isForced || (stream.isTTY === true && env.TERM !== 'dumb'));
  const paint =
    (on: number, off = 39): Paint =>
    (text) =>
      hasColour && text ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  const colours = { red: paint(31), green: paint(32), yellow: paint(33), blue: paint(34), cyan: paint(36) };
  return { bold: paint(1, 22), dim: paint(2, 22), ...colours, columns: stream.columns || 120, path };
}

export function paintFor(style: Style, what: Status | Severity): Paint {
  const colours = {
    proved: 'green',
    reviewed: 'blue',
    open: 'yellow',
    refuted: 'red',
    error: 'red',
    warning: 'yellow',
    info: 'cyan',
  } as const;
  return style[colours[what]];
}

/** The user's text as it may safely go to a terminal: on one line, with no control characters or private glyphs. */
export function plain(text: string): string {
  return withoutPrivateGlyphs(text)
    .replace(/[\t\r\n]/g, ' ')
    .replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}

export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, Math.max(length, 20) - 1)}…`;
}

export function placeOf(style: Style, { file, line, column }: Location): string {
  return `${plain(style.path(file))}:${line}:${column}`;
}
