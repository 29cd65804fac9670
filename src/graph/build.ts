import type { ComponentNode } from './nodes/component-node.js';
import type { Inputs } from './inputs.js';
import type { BuildResult } from './result.js';

/** A result with what lies behind it. */
export interface Build {
  readonly result: BuildResult;
  readonly inputs: Inputs;
  /** In the order of `result.components`. */
  readonly components: readonly ComponentNode[];
  /** No crash or time-out had a hand in the result, so the same build would give it again. */
  readonly isRepeatable: boolean;
  /** No proof that is filed later could change the result. */
  readonly isFinal: boolean;
  /** How many cache hits the same build would have if it ran again. */
  readonly targetCount: number;
}
