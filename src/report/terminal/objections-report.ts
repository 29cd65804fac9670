import { shortOid } from '../../git/commits.js';
import { shellWord } from '../../git/hooks.js';
import type { Judgement } from '../../graph/changes/baseline.js';
import { passes, type Objections } from '../../graph/changes/ratchet.js';
import { qualifiedName, type BuildResult } from '../../graph/result.js';
import { CAUSES, HIDDEN_OBLIGATIONS, countedObjections } from '../wording.js';
import {
  componentLines,
  explanationLines,
  shortfallLines,
  summaryOf,
  workLine,
  type ReportOptions,
} from './build-report.js';
import { problemLines } from './problems.js';
import { plain, type Style } from './style.js';

/** Warnings about the run itself, or that what passed may mean less than it seems. */
const CAUTIONS = new Set([
  'cache-unwritable',
  'remote-cache-unavailable',
  'prover-failed',
  'unknown-machine',
  'contradictory-axioms',
  'contradictory-invariants',
]);

interface ObjectionsContext {
  /** What was judged, as the start of a sentence. */
  readonly subject: string;
  /** The `PATH` with which the user would build a file. */
  readonly folderOf: (file: string) => string;
}

/** The warnings that are shown even when nothing got worse. */
export function cautionsReport(style: Style, { problems }: BuildResult): string {
  const cautions = problems.filter(({ code }) => CAUTIONS.has(code));
  return cautions.map((problem) => `${problemLines(style, problem).join('\n')}\n\n`).join('');
}

/** Only what the policy does not let pass, and the command to run next. */
export function objectionsReport(style: Style, objections: Objections, context: ObjectionsContext): string {
  const blocks = [
    ...objections.errors.map((problem) => problemLines(style, problem)),
    ...objections.incomplete.map((component) => [
      `${style.red(style.bold('incomplete'))}: ${style.bold(plain(qualifiedName(component)))}`,
      `  ${plain(style.path(component.file))}`,
      `  ${HIDDEN_OBLIGATIONS}`,
    ]),
    ...objections.obligations.map(({ cause, obligation }) => {
      const [title, ...details] = shortfallLines(style, obligation.component, obligation);
      return [`${title} ${style.dim(`(${CAUSES[cause]})`)}`, ...details];
    }),
    [
      `${style.red(style.bold('Failed'))}. ${plain(context.subject)} has ${countedObjections(objections)}.`,
      `${style.cyan('next')}: rodin-build ${plain(nextCommand(objections, context).map(shellWord).join(' '))}`,
    ],
  ];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** The state of each component, then the verdict against an earlier commit. */
export function sinceReport(
  style: Style,
  { result, objections }: Judgement,
  { commit, path, ...options }: ReportOptions & { readonly commit: string; readonly path: string },
): string {
  const state = [
    ...(options.explain ? [...explanationLines(style, result), ''] : []),
    ...componentLines(style, result, options),
    '',
    summaryOf(style, result),
    workLine(style, result, options),
  ];
  const verdict = passes(objections)
    ? `${style.green(style.bold('Passed'))}. Nothing got worse since ${shortOid(commit)}.\n`
    : objectionsReport(style, objections, { subject: `The change since ${shortOid(commit)}`, folderOf: () => path });
  return `${state.join('\n')}\n\n${cautionsReport(style, result)}${verdict}`;
}

function nextCommand({ errors, incomplete, obligations }: Objections, { folderOf }: ObjectionsContext): string[] {
  const where = (file: string): string[] => [folderOf(file)].filter((folder) => folder !== '.');
  const faulty = errors[0] ?? incomplete[0];
  if (faulty) return ['check', ...where(faulty.file)];
  const { component, name } = obligations[0]!.obligation;
  return ['show', `${component.name}/${name}`, ...where(component.file)];
}
