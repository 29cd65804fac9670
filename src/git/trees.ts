import { UserError } from '../model/user-error.js';
import { inGroupsOf } from './plumbing.js';
import type { Repository } from './repository.js';

export interface TreeEntry {
  readonly kind: 'file' | 'link' | 'submodule';
  readonly oid: string;
}

/** Every entry of a commit or of the index, by its path from the top. */
export type Tree = ReadonlyMap<string, TreeEntry>;

function entryOf(mode: string, oid: string): TreeEntry {
  return { kind: mode === '120000' ? 'link' : mode === '160000' ? 'submodule' : 'file', oid };
}

export function treeOfCommit({ git }: Repository, commit: string): Tree {
  const lines = git.fields(['ls-tree', '-r', '-z', '--full-tree', commit]);
  return new Map(
    lines.map((line) => {
      const tab = line.indexOf('\t');
      const [mode, , oid] = line.slice(0, tab).split(' ');
      return [line.slice(tab + 1), entryOf(mode!, oid!)];
    }),
  );
}

/**
 * The tree of `head`, and the one that committing now would record. Git says how they differ, since it alone knows
 * every form of the index: split, sparse, of any version, and with files that are only intended to be added.
 */
export function committedAndStaged(repository: Repository, head: string | undefined): [committed: Tree, staged: Tree] {
  const { git } = repository;
  const committed: Tree = head ? treeOfCommit(repository, head) : new Map();
  const staged = new Map(committed);
  const options = ['--cached', '--raw', '-z', '--no-renames', '--ita-invisible-in-index', '--ignore-submodules=none'];
  const base = head ?? git.text(['hash-object', '-t', 'tree', '--stdin']);
  for (const [change, path] of inGroupsOf(2, git.fields(['diff-index', ...options, base, '--']))) {
    const [, mode, , oid, status] = change!.split(' ');
    if (status === 'U') throw new UserError(`${path} has a merge conflict`, 'resolve it, then stage it with git add');
    if (status === 'D') staged.delete(path!);
    else staged.set(path!, entryOf(mode!, oid!));
  }
  return [committed, staged];
}
