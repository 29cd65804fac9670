import { WHOLE_BUILD } from '../../graph/result.js';
import type { Problem } from '../../model/problem.js';
import { paintFor, placeOf, plain, type Style } from './style.js';

const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\uFF01-\uFF60]/u;

export function problemLines(style: Style, problem: Problem): string[] {
  const { severity, code, message, hint, element, formula } = problem;
  const paint = paintFor(style, severity);
  const lines = [`${paint(style.bold(severity))}: ${style.bold(plain(message))} ${style.dim(`[${code}]`)}`];
  if (problem.file !== WHOLE_BUILD)
    lines.push(`  ${placeOf(style, problem)}${element ? `, in ${plain(element)}` : ''}`);
  if (formula?.text.trim()) {
    const { text, caret } = excerpt(formula, Math.max(style.columns - 6, 40));
    lines.push(`    ${text}`, `    ${paint(caret)}`);
  }
  return [...lines, ...hintLines(style, hint)];
}

/** What stopped a command or a build altogether. */
export function failureLines(style: Style, { message, hint }: Pick<Problem, 'message' | 'hint'>): string[] {
  const [first, ...rest] = message.split('\n').map(plain);
  return [`${style.red(style.bold('error'))}: ${first}`, ...rest, ...hintLines(style, hint)];
}

function hintLines(style: Style, hint: string | undefined): string[] {
  return hint ? [`  ${style.cyan('hint')}: ${plain(hint)}`] : [];
}

/** The line of the formula that holds the fault, cut to fit, and the carets to go under it. */
function excerpt({ text, start, end }: NonNullable<Problem['formula']>, room: number): { text: string; caret: string } {
  const [fault = ''] = text.slice(start, end).split(/[\r\n]/);
  let before = plain(
    text
      .slice(0, start)
      .split(/[\r\n]/)
      .at(-1)!,
  ).trimStart();
  let marked = plain(fault);
  let after = plain(text.slice(start + fault.length).split(/[\r\n]/)[0]!).trimEnd();
  if (before.length + marked.length > room && before.length > room / 3)
    before = `…${before.slice(-Math.floor(room / 3))}`;
  if (before.length + marked.length > room) [marked, after] = [marked.slice(0, room - before.length - 1), '…'];
  const left = room - before.length - marked.length;
  if (after.length > left) after = `${after.slice(0, Math.max(left - 1, 0))}…`;
  return { text: before + marked + after, caret: ' '.repeat(widthOf(before)) + '^'.repeat(widthOf(marked) || 1) };
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += /[\p{M}\p{Cf}]/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}
