import { hash } from 'node:crypto';
import { ArtifactServer } from '../../cache/artifact-server.js';
import type { Entry } from '../../cache/entries.js';
import type { Keyring } from '../../cache/keyring.js';
import type { Ledger } from '../../cache/ledger.js';
import { makeOffer } from '../../cache/offer.js';
import type { Config } from '../../config/config.js';
import { messageOf } from '../../model/user-error.js';

/** The artifact that all builds share. Shards run at the same time, so each writes one of its own instead. */
const COMMON = 'proofs';

/** Exchanges proofs with a remote cache, all of a repository's in one artifact. After one failure it stops trying. */
export class RemoteCache {
  /** Why the remote cache is out of use, until someone has reported it. */
  failure: string | undefined;
  private server: ArtifactServer | undefined;
  private hasFetched = false;

  constructor(
    private readonly settings: NonNullable<Config['remote']>,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
  ) {
    const token = process.env.RODIN_BUILD_REMOTE_TOKEN?.trim();
    if (token) this.server = new ArtifactServer({ url: settings.url, team: settings.team ?? 'rodin-build', token });
    else this.failure = 'RODIN_BUILD_REMOTE_TOKEN is not set';
  }

  async fetchOnce(): Promise<void> {
    if (this.hasFetched) return;
    this.hasFetched = true;
    await this.fetch([COMMON]);
  }

  fetch(artifacts: readonly string[]): Promise<void> {
    return this.using(async (server) => {
      const contents = await Promise.all(artifacts.map((artifact) => server.get(this.nameOf(artifact))));
      for (const bytes of contents) this.ledger.receive(bytes);
    });
  }

  async publish(entries: readonly Entry[], artifact = COMMON): Promise<void> {
    if (this.settings.readOnly) return;
    await this.using(async (server) => {
      const { merged } = makeOffer(await server.get(this.nameOf(artifact)), entries, this.keyring);
      if (merged) await server.put(this.nameOf(artifact), merged);
    });
  }

  private nameOf(artifact: string): string {
    return hash('sha256', JSON.stringify(['rodin-build', 1, this.settings.name ?? '', artifact]), 'hex');
  }

  private async using(work: (server: ArtifactServer) => Promise<void>): Promise<void> {
    try {
      if (this.server) await work(this.server);
    } catch (error) {
      this.server = undefined;
      this.failure = messageOf(error);
    }
  }
}
