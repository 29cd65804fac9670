import { tokenize, type Token } from '../../formula/lexer.js';
import { Precedence, glyphsWhere } from '../../formula/operators.js';
import { attempt } from '../../formula/syntax.js';
import type { Excerpt } from '../component.js';
import { joinExcerpts, sliceExcerpt } from '../excerpts.js';
import type { TextEdit } from '../text-edits.js';

const ARROWS = new Set(glyphsWhere(({ precedence }) => precedence === Precedence.arrow));
const LOOSER = new Set([
  ...glyphsWhere(({ precedence }) => precedence < Precedence.arrow),
  ',',
  '·',
  '∣',
  '≔',
  ':∈',
  ':∣',
]);

/** What is open between a pair of brackets. */
interface Level {
  /** Where the operands that arrows could join begin. */
  chainStart: number;
  arrows: number;
  /** The `id`, `prj1` or `prj2` that the brackets belong to. */
  readonly generic?: string;
}

/** Puts a formula from before Rodin 1.0 into today's language: `id(S)` becomes `S ◁ id`, and arrow chains get brackets. */
export function upgradeFormula(formula: Excerpt): Excerpt {
  const tokens = attempt(() => tokenize(formula.text));
  const edits = tokens.ok ? upgradesOf(tokens.value) : [];
  if (edits.length === 0) return formula;
  const parts: (Excerpt | string)[] = [];
  let done = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    parts.push(sliceExcerpt(formula, done, start), text);
    done = end;
  }
  return joinExcerpts([...parts, sliceExcerpt(formula, done, formula.text.length)]);
}

function upgradesOf(tokens: readonly Token[]): TextEdit[] {
  const edits: TextEdit[] = [];
  const insert = (at: number, text: string): number => edits.push({ start: at, end: at, text });
  const levels: Level[] = [{ chainStart: 0, arrows: 0 }];
  tokens.forEach(({ kind, text, end }, i) => {
    if (kind !== 'symbol') return;
    const level = levels.at(-1)!;
    const previous = tokens[i - 1];
    const chainStart = tokens[i + 1]!.start;
    if (text === '(' && previous && /^(id|prj[12])$/.test(previous.text)) {
      edits.push({ start: previous.start, end: previous.end, text: '(' });
      levels.push({ chainStart, arrows: 0, generic: previous.text });
    } else if (['(', '[', '{'].includes(text)) {
      levels.push({ chainStart, arrows: 0 });
    } else if ([')', ']', '}'].includes(text) && levels.length > 1) {
      if (levels.pop()!.generic) insert(end, ` ◁ ${level.generic})`);
    } else if (LOOSER.has(text)) {
      Object.assign(level, { chainStart, arrows: 0 });
    } else if (ARROWS.has(text) && level.arrows++ > 0) {
      insert(level.chainStart, '(');
      insert(previous!.end, ')');
    }
  });
  return edits;
}
