/** A symbol as strokes, in a box 14 high. */
interface Drawing {
  readonly name: string;
  readonly width: number;
  readonly path: string;
}

const ARROW = 'M2 7h16M15 4l3 3-3 3';
const SECOND_HEAD = 'M11.5 4l3 3-3 3';
const LEFT_HEAD = 'M5 4 2 7l3 3';
const SECOND_LEFT_HEAD = 'M8.5 4l-3 3 3 3';
const TAIL = 'M1 4l3 3-3 3';
const STROKE = 'M8.5 3.5v7';
const LEFT_TRIANGLE = 'M11.5 2.5 2 7l9.5 4.5z';
const RIGHT_TRIANGLE = 'M2.5 2.5 12 7l-9.5 4.5z';
const RINGS = 'M4 2.7a1.6 1.6 0 1 0 .01 0zM4 8.2a1.6 1.6 0 1 0 .01 0z';

function arrow(name: string, ...parts: string[]): Drawing {
  return { name, width: 20, path: ARROW + parts.join('') };
}

/**
 * Four of these are only in Rodin's own font, and common fonts lack several more.
 * Their relatives are drawn too, so that each family looks alike.
 */
export const DRAWN_GLYPHS: Readonly<Record<string, Drawing>> = {
  '↔': arrow('relation', LEFT_HEAD),
  '\uE100': arrow('total relation', LEFT_HEAD, SECOND_LEFT_HEAD),
  '\uE101': arrow('surjective relation', LEFT_HEAD, SECOND_HEAD),
  '\uE102': arrow('total surjective relation', LEFT_HEAD, SECOND_LEFT_HEAD, SECOND_HEAD),
  '→': arrow('total function'),
  '⇸': arrow('partial function', STROKE),
  '↣': arrow('total injection', TAIL),
  '⤔': arrow('partial injection', TAIL, STROKE),
  '↠': arrow('total surjection', SECOND_HEAD),
  '⤀': arrow('partial surjection', STROKE, SECOND_HEAD),
  '⤖': arrow('bijection', TAIL, SECOND_HEAD),
  '◁': { name: 'domain restriction', width: 14, path: LEFT_TRIANGLE },
  '⩤': { name: 'domain subtraction', width: 14, path: `${LEFT_TRIANGLE}M0 7h14` },
  '▷': { name: 'range restriction', width: 14, path: RIGHT_TRIANGLE },
  '⩥': { name: 'range subtraction', width: 14, path: `${RIGHT_TRIANGLE}M0 7h14` },
  '\uE103': { name: 'override', width: 15, path: 'M10.5 2.5 1 7l9.5 4.5M10.5 4v6M6.5 7h8' },
  '⦂': { name: 'of type', width: 8, path: RINGS },
};
