import { closeSync, constants, fstatSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CacheFolder } from './folder.js';
import { readFrames, type Frame } from './frame.js';

export const JOURNAL_FILE = 'proofs.journal';

const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_CREAT | constants.O_NOFOLLOW;

/** One file of frames that any number of builds append to. A build that is killed loses at most its last frame. */
export class Journal {
  private readonly file: string;
  private inode = 0;
  private readUpTo = 0;
  /** The length that the file has if nobody else has written since we read it. */
  private knownLength = 0;

  constructor(readonly folder: CacheFolder) {
    this.file = join(folder.path, JOURNAL_FILE);
  }

  /** Identifies the contents that this process has read or written. */
  get knownState(): string {
    return `${this.inode}:${this.knownLength}`;
  }

  /** Equals `knownState` unless another process has changed the file. */
  currentState(): string {
    try {
      const { ino, size } = statSync(this.file);
      return `${ino}:${size}`;
    } catch {
      return '0:0';
    }
  }

  /** The frames that are new since the last call. Some may be ones that this process appended. */
  readNew(): Frame[] {
    if (this.currentState() === this.knownState) return [];
    try {
      return this.withFile('r', (descriptor) => {
        const { ino, size } = fstatSync(descriptor);
        if (ino !== this.inode || size < this.readUpTo) this.readUpTo = 0;
        const bytes = Buffer.allocUnsafe(size - this.readUpTo);
        const length = readSync(descriptor, bytes, 0, bytes.length, this.readUpTo);
        const frames = readFrames(bytes.subarray(0, length), this.folder.keyring);
        this.readUpTo += frames.at(-1)?.end ?? 0;
        [this.inode, this.knownLength] = [ino, size];
        return frames;
      });
    } catch {
      [this.inode, this.knownLength, this.readUpTo] = [0, 0, 0];
      return [];
    }
  }

  append(frames: Uint8Array): void {
    this.folder.write(frames.length, () =>
      this.withFile(APPEND, (descriptor) => {
        writeFileSync(descriptor, frames);
        this.inode ||= fstatSync(descriptor).ino;
        this.knownLength += frames.length;
      }),
    );
  }

  private withFile<Result>(flags: string | number, use: (descriptor: number) => Result): Result {
    const descriptor = openSync(this.file, flags);
    try {
      return use(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }
}
