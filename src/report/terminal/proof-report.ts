import { withoutPrivateGlyphs } from '../../formula/private-glyphs.js';
import type { FormulaView, HypothesisView, NodeStatus, NodeView, SessionView } from '../../prover/interactive/view.js';
import { plain, shortened, type Style } from './style.js';

const LABEL_WIDTH_LIMIT = 24;
const MARKS = { proved: ['green', '✓'], reviewed: ['blue', 'R'], pending: ['red', '?'] } as const;

export function statusMark(style: Style, status: NodeStatus): string {
  const [colour, mark] = MARKS[status];
  return style[colour](mark);
}

/** The operators at which a step applies stand out. */
function formulaText(style: Style, { text, operators }: FormulaView): string {
  let [result, done] = ['', 0];
  for (const { start, end } of operators) {
    result += plain(text.slice(done, start)) + style.cyan(withoutPrivateGlyphs(text.slice(start, end)));
    done = end;
  }
  return result + plain(text.slice(done));
}

export function hypothesisLines(style: Style, hypotheses: readonly HypothesisView[], marksSelected = false): string[] {
  const width = Math.min(Math.max(0, ...hypotheses.map(({ label = '' }) => label.length)), LABEL_WIDTH_LIMIT);
  return hypotheses.map((hypothesis) => {
    const { number, label = '', selected } = hypothesis;
    const name = `${`#${number}`.padStart(4)} ${plain(label).padEnd(width)}`;
    return `${marksSelected && selected ? '●' : ' '}${style.dim(name)} ${formulaText(style, hypothesis)}`;
  });
}

/** The current goal with its selected hypotheses, or the end of the proof. */
export function goalLines(style: Style, name: string, view: SessionView, { evenIfFinished = false } = {}): string[] {
  const { status, nodes, current, hypotheses, unselectedCount } = view;
  const node = nodes[current]!;
  const pending = nodes.filter(({ step }) => step === undefined);
  const progress =
    status !== 'pending'
      ? status
      : node.step
        ? `${pending.length} pending`
        : `goal ${pending.indexOf(node) + 1} of ${pending.length}`;
  const heading = `${statusMark(style, status)} ${style.bold(plain(name))}: ${progress}`;
  if (status !== 'pending' && current === 0 && !evenIfFinished) return [heading];
  const others = unselectedCount > 0 ? [style.dim(`      ${unselectedCount} more not selected`)] : [];
  const misfit = node.misfit && `The script's step '${node.misfit.step}' does not fit: ${node.misfit.reason}`;
  return [
    heading,
    ...others,
    ...hypothesisLines(style, hypotheses),
    `    ${style.bold('⊢')} ${formulaText(style, view.goal)}`,
    ...(node.step ? [style.dim(`      by ${plain(node.step)}`)] : []),
    ...(misfit ? [style.yellow(plain(misfit))] : []),
  ];
}

export function treeLines(style: Style, { nodes, current }: SessionView): string[] {
  const line = ({ id, parent, depth, status, step, review, goal }: NodeView): string => {
    const above = parent === undefined ? undefined : nodes[parent]!;
    const indent = above && above.depth < depth ? `${'  '.repeat(depth - 1)}- ` : '  '.repeat(depth);
    const text = plain(review === undefined ? (step ?? '') : `review ${review}`);
    const room = style.columns - indent.length - text.length - 12;
    const claim = step === undefined || goal !== above?.goal ? `⊢ ${shortened(plain(goal), room)}` : '';
    const words = step === undefined ? claim : `${text}  ${style.dim(claim)}`.trimEnd();
    return `${id === current ? '▶' : ' '}${style.dim(String(id).padStart(3))} ${statusMark(style, status)} ${indent}${words}`;
  };
  return nodes.map(line);
}

/** The steps that apply to a formula, as they can be typed. A hypothesis without a label goes by its number. */
export function offerLines(style: Style, formula: FormulaView | HypothesisView): string[] {
  const typed = (step: string): string =>
    'number' in formula && !formula.label ? step.replace(formula.reference, `#${formula.number}`) : step;
  const lines = formula.operators.flatMap(({ offers }) =>
    offers.map(({ step, needs, gives }) => {
      const note = needs
        ? `<${needs}>`
        : gives
          ? ` gives ${shortened(gives, style.columns - typed(step).length - 12)}`
          : '';
      return `  ${plain(typed(step))} ${style.dim(plain(note))}`.trimEnd();
    }),
  );
  return [...new Set(lines)];
}
