import { FILE_START } from './problem.js';
import { Unreadable } from './unreadable.js';

const CONFLICT_START = /^<{7}(?: [^\r\n]*)?$/m;
const CONFLICT_END = /^>{7}(?: [^\r\n]*)?$/m;
/** What becomes of ∈ when UTF-8 is read as Windows-1252 or Latin-1. */
const GARBLED = /âˆˆ|â\u0088\u0088/;

/** Throws `Unreadable` for what git, an editor or a failed save leaves in place of a file's content. */
export function refuseSpoilt(text: string): void {
  if (!/[^\s\0]/.test(text)) throw new Unreadable(FILE_START, 'file-empty', 'the file is empty');
  if (/^version https:\/\/git-lfs\.github\.com\/spec\//.test(text)) {
    const message = 'the file is a Git LFS pointer, not the content that it points to';
    throw new Unreadable(FILE_START, 'lfs-pointer', message, 'run "git lfs pull"');
  }
  const marker =
    (text.includes('<<<<<<<') && CONFLICT_START.exec(text)) || (text.includes('>>>>>>>') && CONFLICT_END.exec(text));
  if (marker) {
    const span = { start: marker.index, end: marker.index + marker[0].length };
    throw new Unreadable(span, 'merge-conflict', 'the file has merge conflict markers', 'resolve the conflict');
  }
  const garbled = text.includes('∈') ? null : GARBLED.exec(text);
  if (garbled) {
    const span = { start: garbled.index, end: garbled.index + garbled[0].length };
    const message = 'the symbols are garbled: the file was opened in a legacy encoding and saved again';
    throw new Unreadable(span, 'bad-encoding', message, 'restore it, and open it as UTF-8');
  }
}
