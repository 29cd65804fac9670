import type { Command } from 'commander';
import { Journal } from '../cache/journal.js';
import { Ledger } from '../cache/ledger.js';
import { makeOffer } from '../cache/offer.js';
import { openWorkspace } from '../config/workspace.js';
import { ProofRef } from '../git/proof-ref.js';
import { locateInGit } from '../git/repository.js';
import { cacheFolderOf } from '../graph/engine.js';
import { VERSIONS } from '../graph/versions.js';
import type { Keyring } from '../cache/keyring.js';
import { UserError } from '../model/user-error.js';
import { plain } from '../report/terminal/style.js';
import { counted } from '../report/wording.js';
import {
  overridesFrom,
  positiveInteger,
  withCacheOption,
  withExamples,
  withPath,
  type WorkspaceFlags,
} from './options.js';

interface Flags extends WorkspaceFlags {
  readonly remote: string;
  readonly timeout: number;
  readonly strict?: boolean;
}

type Exchange = (ref: ProofRef, ledger: Ledger, keyring: Keyring) => string;

/** Adds `push` and `pull` to the `cache` command. */
export function defineSharing(cache: Command): void {
  const add = (name: string, summary: string, exchange: Exchange): Command =>
    withExamples(withCacheOption(withPath(cache.command(name).description(summary))), `cache ${name} --remote upstream`)
      .option('--remote <remote>', 'the name or URL of a git remote', 'origin')
      .option('--timeout <seconds>', 'how long to wait for each answer of the remote', positiveInteger, 5)
      .option('--strict', 'fail, rather than warn, if the remote cannot be used')
      .action((path: string, flags: Flags) => share(path, flags, exchange));
  add('push', 'add the proofs in the cache to those under a git ref', push);
  add('pull', 'add the proofs under a git ref to the cache', pull);
}

async function share(path: string, flags: Flags, exchange: Exchange): Promise<void> {
  const { root, settings } = await openWorkspace(path, overridesFrom(flags));
  const ref = new ProofRef(locateInGit(root).repository.git, flags.remote, flags.timeout * 1000);
  const folder = cacheFolderOf(settings);
  const ledger = new Ledger(new Journal(folder), VERSIONS.prover);
  ledger.refresh();
  try {
    const outcome = exchange(ref, ledger, folder.keyring);
    if (folder.writeFailure) throw new UserError(folder.writeFailure);
    process.stdout.write(outcome);
  } catch (error) {
    if (flags.strict || !(error instanceof UserError)) throw error;
    process.stderr.write(`warning: no proofs were exchanged: ${plain(error.message)}\n`);
  }
}

function push(ref: ProofRef, ledger: Ledger, keyring: Keyring): string {
  let count = 0;
  ref.update((contents) => {
    const offer = makeOffer(contents, ledger.entries(), keyring);
    count = offer.count;
    return offer.merged;
  });
  return `Pushed ${counted(count, 'new result')}${keyring.hasTeamKey ? ", signed with the team's key" : ''}.\n`;
}

function pull(ref: ProofRef, ledger: Ledger): string {
  return `Pulled ${counted(ledger.receive(ref.read()), 'new result')}.\n`;
}
