/** Records changes, so that the search can go back to an earlier state exactly. */
export class Trail {
  // Threes of object, property and earlier value.
  private readonly changes: unknown[] = [];

  get mark(): number {
    return this.changes.length;
  }

  set<Target extends object, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
    this.changes.push(target, key, target[key]);
    target[key] = value;
  }

  push<Item>(list: Item[], item: Item): void {
    this.changes.push(list, undefined, undefined);
    list.push(item);
  }

  /** The key must be new to the map. */
  insert<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
    this.changes.push(map, key, undefined);
    map.set(key, value);
  }

  undo(mark: number): void {
    while (this.changes.length > mark) {
      const value = this.changes.pop();
      const key = this.changes.pop();
      const target = this.changes.pop();
      if (Array.isArray(target)) target.pop();
      else if (target instanceof Map) target.delete(key);
      else (target as Record<string, unknown>)[key as string] = value;
    }
  }
}
