import { isComplete, overallTotals, type BuildResult } from '../graph/result.js';
import { overallMark, type Mark } from './marks.js';
import { manualShares } from './wording.js';

const LABEL = 'Event-B';
const CHARACTER_WIDTH = 6.4;
const PADDING = 7;

const COLOURS: Readonly<Record<Mark, string>> = {
  auto: '#1b7a4b',
  script: '#1b7a4b',
  rodin: '#6f4fc2',
  reviewed: '#2467b8',
  open: '#9a6200',
  refuted: '#c22f2f',
  incomplete: '#c22f2f',
  none: '#667080',
};

/** A status badge. It holds figures only, none of the user's text. */
export function badge(result: BuildResult): string {
  const message = messageOf(result);
  const [left, right] = [widthOf(LABEL), widthOf(message)];
  const text = (content: string, start: number, width: number): string =>
    `<text x="${start + PADDING}" y="14" textLength="${width - 2 * PADDING}" lengthAdjust="spacingAndGlyphs">${content}</text>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${left + right}" height="20" role="img">
  <title>${LABEL}: ${message}</title>
  <clipPath id="corners"><rect width="${left + right}" height="20" rx="3"/></clipPath>
  <g clip-path="url(#corners)">
    <rect width="${left}" height="20" fill="#3d4450"/>
    <rect x="${left}" width="${right}" height="20" fill="${COLOURS[overallMark(result)]}"/>
  </g>
  <g fill="#fff" font-family="Verdana, DejaVu Sans, sans-serif" font-size="11">
    ${text(LABEL, 0, left)}
    ${text(message, left, right)}
  </g>
</svg>
`;
}

function widthOf(text: string): number {
  return Math.round(text.length * CHARACTER_WIDTH) + 2 * PADDING;
}

function messageOf(result: BuildResult): string {
  const totals = overallTotals(result);
  const parts = [
    !isComplete(result) && 'incomplete',
    totals.all === 0 ? 'no obligations' : `${totals.proved}/${totals.all} proved`,
    manualShares(totals),
    totals.reviewed > 0 && `${totals.reviewed} reviewed`,
    totals.refuted > 0 && `${totals.refuted} refuted`,
  ];
  return parts.filter(Boolean).join(', ');
}
