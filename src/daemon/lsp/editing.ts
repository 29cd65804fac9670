import { RenameFile, TextDocumentEdit, type Range, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import { formatText } from '../../authoring/format.js';
import { decoded, dialectOf, namesVisibleIn, readBytes } from '../../authoring/project.js';
import { planRename } from '../../authoring/rename.js';
import { symbolAt } from '../../authoring/symbols.js';
import { lineStartsOf } from '../../model/problem.js';
import { UserError } from '../../model/user-error.js';
import type { Place } from './place.js';
import { rangeIn } from './ranges.js';

export function renamableAt(place: Place, offset: number): { range: Range; placeholder: string } | undefined {
  const found = symbolAt(place.analysis.symbols, place.path, offset);
  return found && { range: place.range(found.occurrence), placeholder: found.symbol.name };
}

/** The edits of a rename across the project, saved proofs included. `canMove` if the editor can rename files. */
export async function renameAt(place: Place, offset: number, name: string, canMove: boolean): Promise<WorkspaceEdit> {
  const { analysis, uriOf } = place;
  const found = symbolAt(analysis.symbols, place.path, offset);
  if (!found) throw new UserError('only a component, an event, a label or a declared identifier can be renamed');
  const { changes } = await planRename(analysis.project, found.symbol, name);

  const edited: [string, TextEdit[]][] = [];
  for (const { path, edits } of changes.filter(({ edits }) => edits.length > 0)) {
    const lineStarts = lineStartsOf(decoded({ path, bytes: await readBytes(analysis.project.source, path) }).text);
    edited.push([uriOf(path), edits.map((edit) => ({ range: rangeIn(lineStarts, edit), newText: edit.text }))]);
  }
  const moves = changes.flatMap(({ path, movedTo }) => (movedTo ? RenameFile.create(uriOf(path), uriOf(movedTo)) : []));
  if (moves.length === 0) return { changes: Object.fromEntries(edited) };
  if (!canMove) throw new UserError('this editor cannot rename files', 'use "rodin-build rename"');
  return {
    documentChanges: [
      ...edited.map(([uri, edits]) => TextDocumentEdit.create({ uri, version: null }, edits)),
      ...moves,
    ],
  };
}

/** No edits for XML, or for a text with a syntax error, which the diagnostics show. */
export function formatting({ document, path, file, analysis }: Place, ascii: boolean): TextEdit[] {
  const dialect = dialectOf(path);
  if (!dialect || file.problems.some(({ severity }) => severity === 'error')) return [];
  const text = document.getText();
  const result = formatText(text, dialect, { ascii, isDeclared: namesVisibleIn(analysis.project, file.components) });
  if (!result.ok || result.text === text) return [];
  return [{ range: { start: document.positionAt(0), end: document.positionAt(text.length) }, newText: result.text }];
}
