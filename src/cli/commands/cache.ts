import type { Command } from 'commander';
import type { CacheFolder } from '../../cache/folder.js';
import { cacheStatistics, clearCache, collectGarbage, findDamage } from '../../cache/maintenance.js';
import { openWorkspace } from '../../config/workspace.js';
import { cacheCapOf, cacheFolderOf } from '../../graph/engine.js';
import { UserError } from '../../model/user-error.js';
import { counted } from '../../report/wording.js';
import { exitWithVerdict } from '../exit-code.js';
import { overridesFrom, withCacheOption, withExamples, withPath, type WorkspaceFlags } from '../options.js';
import { jsonText } from '../session.js';
import { defineSharing } from '../cache-sharing.js';

interface Flags extends WorkspaceFlags {
  readonly json?: boolean;
}

type Action = (folder: CacheFolder, cap: number, flags: Flags) => string;

const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;

export function define(command: Command): void {
  const add = (name: string, summary: string, action: Action): Command =>
    withExamples(
      withCacheOption(withPath(command.command(name).description(summary))),
      `cache ${name} models/lift`,
    ).action(async (path: string, flags: Flags) => {
      const { settings } = await openWorkspace(path, overridesFrom(flags));
      process.stdout.write(action(cacheFolderOf(settings), cacheCapOf(settings), flags));
    });
  add('stats', 'say what the cache holds', stats).option('--json', 'print the figures as JSON');
  add('verify', 'look for damaged entries', verify);
  add('gc', 'remove damaged entries, and trim the cache to its size', gc);
  add('clear', 'remove everything', clear);
  defineSharing(command);
  withExamples(command, 'cache stats');
}

function stats(folder: CacheFolder, cap: number, { json }: Flags): string {
  const statistics = cacheStatistics(folder);
  if (json) return jsonText({ folder: folder.root, cap, ...statistics });
  const { bytes, objects, proofs, failures, recipes } = statistics;
  const contents = [counted(proofs, 'proof'), counted(failures, 'failed attempt'), counted(objects, 'other result')];
  if (recipes > 0) contents.push(`${counted(recipes, 'proof')} from elsewhere, to be replayed`);
  return `${folder.root}: ${megabytes(bytes)} of ${megabytes(cap)}\n${contents.join(', ')}\n`;
}

function verify(folder: CacheFolder): string {
  const { objects, journalBytes } = findDamage(folder);
  const isWhole = objects === 0 && journalBytes === 0;
  exitWithVerdict(isWhole);
  if (isWhole) return 'Every entry is whole.\n';
  const damage = `${counted(objects, 'result')} and ${counted(journalBytes, 'byte')} of proofs`;
  return `Damaged: ${damage}. Builds ignore them; "rodin-build cache gc" removes them.\n`;
}

function gc(folder: CacheFolder, cap: number): string {
  const before = cacheStatistics(folder).bytes;
  collectGarbage(folder, cap);
  if (folder.writeFailure) throw new UserError(folder.writeFailure);
  const after = cacheStatistics(folder).bytes;
  return `Freed ${megabytes(before - after)}; ${megabytes(after)} remain.\n`;
}

function clear(folder: CacheFolder): string {
  clearCache(folder);
  return `Cleared ${folder.root}.\n`;
}
