import { decodeFile } from './decode.js';
import { emptyComponent } from './excerpts.js';
import { splitPath } from './file-names.js';
import type { ModelFile } from './model-file.js';
import { lineStartsOf, toProblem } from './problem.js';
import { FILE_START, Unreadable } from './unreadable.js';
import { readXmlComponent } from './xml/read-xml.js';

/** Reads a model file of any form. It never throws on what the file holds. */
export function readModelFile(path: string, bytes: Uint8Array): ModelFile {
  const { stem, extension } = splitPath(path);
  const kind = extension === 'buc' ? 'context' : 'machine';
  let lineStarts = [0];
  try {
    const { text } = decodeFile(bytes);
    lineStarts = lineStartsOf(text);
    const { component, findings, generated } = readXmlComponent(text, kind, stem);
    const problems = findings.map((finding) => toProblem(path, lineStarts, finding));
    return { form: generated ? 'generated' : 'xml', components: [component], problems, lineStarts };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const components = [{ ...emptyComponent(kind, { text: stem, ...FILE_START }), damaged: true }];
    return { form: 'xml', components, problems: [toProblem(path, lineStarts, error.finding)], lineStarts };
  }
}
