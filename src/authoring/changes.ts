import { encodeFile, type DecodedFile } from '../model/decode.js';
import { applyEdits, type TextEdit } from '../model/text-edits.js';
import type { FileOperation } from './file-operations.js';
import { decoded, readBytes, type Project } from './project.js';

/** What happens to one existing file: edits to its decoded text, a new path, or both. */
export interface FileChange {
  readonly path: string;
  readonly edits: readonly TextEdit[];
  readonly movedTo?: string;
}

export function editedBytes(file: DecodedFile, edits: readonly TextEdit[]): Uint8Array {
  return encodeFile({ ...file, text: applyEdits(file.text, edits) });
}

export async function operationsFor({ source }: Project, changes: readonly FileChange[]): Promise<FileOperation[]> {
  const operations: FileOperation[] = [];
  for (const { path, edits, movedTo } of changes) {
    if (edits.length > 0) {
      const content = editedBytes(decoded({ path, bytes: await readBytes(source, path) }), edits);
      operations.push({ kind: 'update', path, content });
    }
    if (movedTo !== undefined) operations.push({ kind: 'move', path, to: movedTo });
  }
  return operations;
}
