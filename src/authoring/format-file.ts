import { encodeFile } from '../model/decode.js';
import { toProblem, type Problem } from '../model/problem.js';
import { formatText } from './format.js';
import { decoded, dialectOf, namesVisibleIn, type Project, type ProjectFile } from './project.js';

/** A text file's new content, in its own encoding, if formatting changes it; or the error that prevents that. */
export function formatFile(
  project: Project,
  entry: ProjectFile,
  { ascii = false } = {},
): { content?: Uint8Array; problem?: Problem } {
  const { path, file } = entry;
  const problem = file.problems.find(({ severity }) => severity === 'error');
  if (problem) return { problem };
  if (file.components.length === 0) return {};
  const source = decoded(entry);
  const result = formatText(source.text, dialectOf(path)!, {
    ascii,
    isDeclared: namesVisibleIn(project, file.components),
  });
  if (!result.ok) return { problem: toProblem(path, file.lineStarts, result.finding) };
  return result.text === source.text ? {} : { content: encodeFile({ ...source, text: result.text }) };
}
