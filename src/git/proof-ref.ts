import { GitRefusal, type Git } from './plumbing.js';

const PROOF_REF = 'refs/rodin-build/proofs';
const FILE = 'proofs.journal';
const AUTHOR = ['-c', 'user.name=rodin-build', '-c', 'user.email=rodin-build@localhost'];
/** Each round that is lost means that another push has won, so this bounds how many can race. */
const ROUNDS = 32;

/** One file, kept under a ref of a remote in a commit that has no parent. No local ref or branch is touched. */
export class ProofRef {
  constructor(
    private readonly git: Git,
    private readonly remote: string,
    private readonly timeoutMs: number,
  ) {}

  read(): Uint8Array {
    return this.racing((commit) => this.contentsOf(commit));
  }

  /** Replaces the file by what `change` makes of it, if anything. Should another push come between, it starts again. */
  update(change: (contents: Uint8Array) => Uint8Array | undefined): void {
    this.racing((commit) => {
      const contents = change(this.contentsOf(commit));
      if (!contents) return;
      const written = (args: readonly string[], input?: string | Uint8Array): string =>
        this.git.bytes(args, input).toString().trim();
      const blob = written(['hash-object', '-w', '--stdin'], contents);
      const tree = written(['mktree'], `100644 blob ${blob}\t${FILE}\n`);
      const next = written([...AUTHOR, 'commit-tree', '--no-gpg-sign', '-m', 'Shared proofs', tree]);
      // A pre-push hook is for the user's branches, and may be the very thing that called us.
      const flags = [
        '--no-verify',
        '--no-follow-tags',
        '--recurse-submodules=no',
        `--force-with-lease=${PROOF_REF}:${commit}`,
      ];
      this.talk(['push', ...flags], `${next}:${PROOF_REF}`);
    });
  }

  /** Runs the work on the ref's commit, empty if there is none, and again if it fails because the ref has moved. */
  private racing<Result>(work: (commit: string) => Result): Result {
    let commit = this.currentCommit();
    for (let round = 1; ; round++) {
      try {
        return work(commit);
      } catch (error) {
        if (!(error instanceof GitRefusal) || round === ROUNDS) throw error;
        const before = commit;
        commit = this.currentCommit();
        if (commit === before && !/cannot lock ref/.test(error.message)) throw error;
      }
    }
  }

  private currentCommit(): string {
    const line = this.talk(['ls-remote'], PROOF_REF)
      .split('\n')
      .find((listed) => listed.endsWith(`\t${PROOF_REF}`));
    return line?.match(/^[0-9a-f]+/)?.[0] ?? '';
  }

  private contentsOf(commit: string): Uint8Array {
    if (!commit) return new Uint8Array();
    if (this.git.ask(['cat-file', '-e', `${commit}:${FILE}`]) === undefined) {
      this.talk(['fetch', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules', '--no-auto-gc'], PROOF_REF);
    }
    return this.git.bytes(['cat-file', 'blob', `${commit}:${FILE}`]);
  }

  private talk(command: readonly string[], ref: string): string {
    return this.git.bytes([...command, '--', this.remote, ref], '', this.timeoutMs).toString();
  }
}
