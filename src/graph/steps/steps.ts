import type { ObjectStore } from '../../cache/objects.js';
import { digestOfJson } from '../../formula/data-digest.js';
import { noWork, type Explanation, type Work } from '../result.js';
import type { TargetInputs, Targets } from './targets.js';
import { VERSIONS } from '../versions.js';

const HISTORY_KEY = digestOfJson(['history', 1]);
const COUNTERS = { check: 'checked', generate: 'generated', replay: 'replays', prove: 'proverRuns' } as const;

/** The steps of one build: what it reused, what it redid, and why. */
export class Steps {
  readonly work: Work = noWork();
  readonly explanations: Explanation[] = [];
  /** The inputs that each target had when it was last built. */
  private readonly history: Map<string, TargetInputs>;
  private historyChanged = false;

  constructor(
    private readonly targets: Targets,
    private readonly store: ObjectStore,
  ) {
    this.history = new Map(Object.entries((store.get(HISTORY_KEY) ?? {}) as Record<string, TargetInputs>));
  }

  run<Value extends object>(
    step: 'check' | 'generate',
    target: string,
    inputs: TargetInputs,
    make: (key: string) => Value,
  ): Value {
    const changes = this.recordInputs(`${step} ${target}`, { ...inputs, 'the version of rodin-build': VERSIONS.build });
    let wasCached = true;
    const value = this.targets.obtain(step, inputs, (key) => {
      wasCached = false;
      return make(key);
    });
    if (wasCached) this.work.cacheHits++;
    else this.redone(step, target, changes.join('; ') || 'it is no longer in the cache');
    return value;
  }

  redone(step: Explanation['step'], target: string, reason: string): void {
    this.work[COUNTERS[step]]++;
    this.explanations.push({ step, target, reason });
  }

  saveHistory(): void {
    if (this.historyChanged) this.store.put(HISTORY_KEY, Object.fromEntries(this.history));
  }

  private recordInputs(target: string, inputs: TargetInputs): string[] {
    const before = this.history.get(target);
    const changes = before ? changesBetween(before, inputs) : ['it is new to the cache'];
    this.history.set(target, inputs);
    this.historyChanged ||= changes.length > 0;
    return changes;
  }
}

function changesBetween(before: TargetInputs, after: TargetInputs): string[] {
  return Object.keys({ ...before, ...after }).flatMap((name) => {
    if (!(name in before)) return `${name} is a new dependency`;
    if (!(name in after)) return `${name} is no longer a dependency`;
    return before[name] === after[name] ? [] : `${name} changed`;
  });
}
