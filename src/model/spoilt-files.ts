import { FILE_START, Unreadable } from './unreadable.js';

const CONFLICT_START = /^<{7}(?: [^\r\n]*)?$/m;
const CONFLICT_END = /^>{7}(?: [^\r\n]*)?$/m;

/** Throws `Unreadable` for what git or a failed save leaves in place of a file's content. */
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
}
