import { digestOfJson } from '../../formula/data-digest.js';
import { hashText } from '../../formula/type.js';
import type { ComponentNode } from '../nodes/component-node.js';
import type { ObligationNode } from '../nodes/obligation-node.js';

/** How one state of the models is dealt out to a number of shards. Every machine deals alike. */
export class Sharding {
  private readonly digest: string;

  constructor(
    components: readonly ComponentNode[],
    readonly count: number,
  ) {
    this.digest = digestOfJson(
      components.map(({ obligations }) => obligations.map(({ summary }) => summary.sequentDigest)),
    );
  }

  get indices(): number[] {
    return Array.from({ length: this.count }, (_, i) => i + 1);
  }

  /** Each component is dealt round on its own, so that an edit moves no other component's obligations. */
  shardOf({ component, index }: ObligationNode): number {
    return (((hashText(component.qualifiedName) >>> 0) + index) % this.count) + 1;
  }

  /** Names a shard of exactly these obligations, so that one from another commit cannot stand in for it. */
  nameOf(index: number): string {
    return `${this.digest} ${index}/${this.count}`;
  }
}
