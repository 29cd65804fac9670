import type { Entry } from '../../cache/entries.js';
import type { Problem } from '../../model/problem.js';
import type { ComponentNode } from '../nodes/component-node.js';
import type { ObligationNode } from '../nodes/obligation-node.js';
import type { BuildOptions } from '../options.js';
import type { ProvingMeans } from '../steps/prove.js';
import { fileProblem } from '../steps/read.js';
import { WHOLE_BUILD } from '../result.js';
import { Sharding } from './shards.js';

/** One build's dealings with other machines. For a shard, it first cuts the components down to that shard's share. */
export class Sharing {
  private readonly sharding: Sharding | undefined;

  constructor(
    private readonly means: ProvingMeans,
    private readonly options: BuildOptions,
    private readonly components: readonly ComponentNode[],
  ) {
    const { shard, join } = options;
    const count = shard?.count ?? join;
    const sharding = (this.sharding = count === undefined ? undefined : new Sharding(components, count));
    if (!shard || !sharding) return;
    for (const component of components) {
      component.obligations = component.obligations.filter((node) => sharding.shardOf(node) === shard.index);
    }
  }

  /** When joining, fetches the work of the shards, and tells what is missing from it. */
  async gatherShards(): Promise<{ problems: Problem[]; obligations: Set<ObligationNode> }> {
    const { sharding, means } = this;
    if (!sharding || !this.options.join) return { problems: [], obligations: new Set() };
    await means.remote?.fetch(sharding.indices.map((index) => sharding.nameOf(index)));
    const missing = sharding.indices.filter((index) => !means.ledger.hasReceipt(sharding.nameOf(index)));
    const problems = missing.map((index) => ({
      ...fileProblem(
        WHOLE_BUILD,
        'error',
        'missing-shard',
        `shard ${index}/${sharding.count} has left no result for these models`,
      ),
      hint: 'each shard must finish and share its cache before the join',
    }));
    const all = this.components.flatMap(({ obligations }) => obligations);
    return { problems, obligations: new Set(all.filter((node) => missing.includes(sharding.shardOf(node)))) };
  }

  /** Files a shard's receipt, and sends what is known about these obligations to the remote cache. */
  async publish(obligations: readonly ObligationNode[]): Promise<void> {
    const { ledger, remote } = this.means;
    const shard = this.options.shard && this.sharding?.nameOf(this.options.shard.index);
    if (shard) ledger.file([{ kind: 'receipt', shard }]);
    if (!remote || !this.options.publish) return;
    const failed = new Set(obligations.flatMap(({ proof, summary }) => (proof ? [] : summary.sequentDigest)));
    const isRelevant = (entry: Entry): boolean =>
      entry.kind === 'receipt' ? entry.shard === shard : entry.kind === 'failure' && failed.has(entry.sequent);
    const proofs = new Set(obligations.flatMap(({ proof }) => proof ?? []));
    await remote.publish([...proofs, ...ledger.entries().filter(isRelevant)], shard);
  }
}
