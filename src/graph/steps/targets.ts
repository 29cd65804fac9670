import type { ObjectStore } from '../../cache/objects.js';
import { digestOfJson } from '../../formula/data-digest.js';
import { VERSIONS } from '../versions.js';

/** What a target is made from: a digest under the name by which `--explain` calls it. */
export type TargetInputs = Readonly<Record<string, string>>;

/** Values that are a function of their inputs: kept in memory while builds use them, and in the store. */
export class Targets {
  private current = new Map<string, unknown>();
  private previous = new Map<string, unknown>();

  constructor(private readonly store: ObjectStore) {}

  /** Forgets what no build has used since the call before this one. */
  age(): void {
    this.previous = this.current;
    this.current = new Map();
  }

  obtain<Value extends object>(step: string, inputs: TargetInputs, make: (key: string) => Value): Value {
    const key = digestOfJson([step, VERSIONS.build, inputs]);
    let value = (this.current.get(key) ?? this.previous.get(key) ?? this.store.get(key)) as Value | undefined;
    if (value === undefined) this.store.put(key, (value = make(key)));
    this.current.set(key, value);
    return value;
  }
}
