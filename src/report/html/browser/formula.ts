import { h, type Child } from './dom.js';

const LONGEST_LINE = 96;

const CONNECTIVES = /[∀∃λ·∧∨⇒⇔¬∣⊤⊥≔]|:∈|:∣/;
const NUMBER_SETS = /[ℕℤℙ]1?|[0-9]+|∅/;
const WORD = /[\p{L}_][\p{L}\p{N}\p{M}_]*'?/u;
const TOKEN = new RegExp(`(↦|${CONNECTIVES.source}|${NUMBER_SETS.source}|${WORD.source})`, 'u');

const CLASSES = [
  ['logic wide', /^[⇒⇔≔]$/],
  ['wide', /^↦$/],
  ['logic', new RegExp(`^(${CONNECTIVES.source})$`)],
  ['literal', new RegExp(`^(${NUMBER_SETS.source}|TRUE|FALSE|BOOL)$`)],
] as const;

/** A formula, with its logical skeleton picked out. */
export function formula(text: string): HTMLElement {
  const parts: Child[] = [];
  let plain = '';
  for (const token of text.split(TOKEN)) {
    const kind = CLASSES.find(([, pattern]) => pattern.test(token))?.[0];
    if (kind) parts.push(plain, h('span', kind, token));
    plain = kind ? '' : plain + token;
  }
  return h('code', 'formula', parts, plain);
}

export function goal(text: string): HTMLElement {
  return h('div', 'goal', h('span', { class: 'turnstile', title: 'goal' }, '⊢'), formula(inLines(text)));
}

/** Breaks a long formula after each connective that is outside all brackets. Offsets into it stay as they are. */
export function inLines(text: string): string {
  if (text.length <= LONGEST_LINE) return text;
  let depth = 0;
  return text.replace(/[()[\]{}]|[∧∨⇒⇔] /g, (token) => {
    if (token.length === 1) depth += '([{'.includes(token) ? 1 : -1;
    return token.length > 1 && depth === 0 ? `${token.trim()}\n` : token;
  });
}
