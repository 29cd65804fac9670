import { lstatSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { entriesIn, type Entry } from './entries.js';
import type { CacheFolder } from './folder.js';
import { joinLatest, readFrames, sizeOf, type Frame } from './frame.js';
import { JOURNAL_FILE } from './journal.js';
import { OBJECT_EXTENSION } from './objects.js';

/** Every build reads the journal whole, so it gets only a share of the cap. */
const JOURNAL_SHARE = 0.25;
/** Trimming goes below the cap, so that the next build need not trim again. */
const SLACK = 0.8;
const ABANDONED_AFTER_MS = 10 * 60 * 1000;

interface CacheStatistics {
  readonly bytes: number;
  readonly objects: number;
  readonly proofs: number;
  readonly failures: number;
  /** Proofs signed by none of our keys, which are replayed before they count. */
  readonly recipes: number;
}

interface CacheDamage {
  readonly objects: number;
  readonly journalBytes: number;
}

interface CacheFile {
  readonly path: string;
  readonly size: number;
  readonly usedAt: number;
}

function filesIn(folder: CacheFolder, ending: string): CacheFile[] {
  if (!folder.exists()) return [];
  return readdirSync(folder.path).flatMap((name) => {
    const path = join(folder.path, name);
    const status = name.endsWith(ending) ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
    return status?.isFile() ? [{ path, size: status.size, usedAt: status.mtimeMs }] : [];
  });
}

const totalSize = (files: readonly CacheFile[]): number => files.reduce((sum, { size }) => sum + size, 0);

function readJournal(folder: CacheFolder): { bytes: Buffer; frames: Frame[] } {
  const [file] = filesIn(folder, JOURNAL_FILE);
  const bytes = file ? readFileSync(file.path) : Buffer.alloc(0);
  return { bytes, frames: readFrames(bytes, folder.keyring) };
}

function damagedObjects(folder: CacheFolder): CacheFile[] {
  const isWhole = ({ path, size }: CacheFile): boolean =>
    size > 0 && sizeOf(readFrames(readFileSync(path), folder.keyring)) === size;
  return filesIn(folder, OBJECT_EXTENSION).filter((file) => !isWhole(file));
}

export function cacheStatistics(folder: CacheFolder): CacheStatistics {
  const { frames } = readJournal(folder);
  const count = (kind: Entry['kind'], trusted: boolean): number =>
    frames
      .filter((frame) => frame.trusted === trusted)
      .flatMap(entriesIn)
      .filter((entry) => entry.kind === kind).length;
  return {
    bytes: totalSize(filesIn(folder, '')),
    objects: filesIn(folder, OBJECT_EXTENSION).length,
    proofs: count('proof', true),
    failures: count('failure', true),
    recipes: count('proof', false),
  };
}

export function findDamage(folder: CacheFolder): CacheDamage {
  const { bytes, frames } = readJournal(folder);
  return { objects: damagedObjects(folder).length, journalBytes: bytes.length - sizeOf(frames) };
}

/** Drops what was used longest ago, if the cache is over its cap. Proofs go last, since they cost most. */
export function trimCache(folder: CacheFolder, cap: number): void {
  const journalCap = cap * JOURNAL_SHARE;
  if (totalSize(filesIn(folder, JOURNAL_FILE)) > journalCap) rewriteJournal(folder, journalCap * SLACK);
  let size = totalSize(filesIn(folder, ''));
  if (size <= cap) return;
  for (const object of filesIn(folder, OBJECT_EXTENSION).sort((a, b) => a.usedAt - b.usedAt)) {
    if (size <= cap * SLACK) break;
    rmSync(object.path, { force: true });
    size -= object.size;
  }
}

/** Removes what is damaged or was left half-written, then trims. */
export function collectGarbage(folder: CacheFolder, cap: number): void {
  const abandoned = filesIn(folder, '.draft').filter(({ usedAt }) => Date.now() - usedAt > ABANDONED_AFTER_MS);
  for (const { path } of [...abandoned, ...damagedObjects(folder)]) rmSync(path, { force: true });
  rewriteJournal(folder, Infinity);
  trimCache(folder, cap);
}

export function clearCache(folder: CacheFolder): void {
  rmSync(folder.path, { recursive: true, force: true });
}

function rewriteJournal(folder: CacheFolder, cap: number): void {
  const { bytes, frames } = readJournal(folder);
  const kept = joinLatest(frames, cap);
  if (kept.length < bytes.length) folder.replace(JOURNAL_FILE, kept);
}
