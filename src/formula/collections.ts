import { equal, type Formula } from './formula.js';

interface Entry<Value> {
  readonly key: Formula;
  value: Value;
  readonly next: Entry<Value> | undefined;
}

/** A map whose keys are compared with `equal`. It iterates in the order of insertion. */
export class FormulaMap<Value> {
  private readonly buckets = new Map<number, Entry<Value>>();
  private readonly entries: Entry<Value>[] = [];

  get size(): number {
    return this.entries.length;
  }

  has(key: Formula): boolean {
    return this.find(key) !== undefined;
  }

  get(key: Formula): Value | undefined {
    return this.find(key)?.value;
  }

  set(key: Formula, value: Value): void {
    const known = this.find(key);
    if (known) {
      known.value = value;
      return;
    }
    const entry = { key, value, next: this.buckets.get(key.hash) };
    this.buckets.set(key.hash, entry);
    this.entries.push(entry);
  }

  *[Symbol.iterator](): IterableIterator<[Formula, Value]> {
    for (const { key, value } of this.entries) yield [key, value];
  }

  private find(key: Formula): Entry<Value> | undefined {
    let entry = this.buckets.get(key.hash);
    while (entry && !equal(entry.key, key)) entry = entry.next;
    return entry;
  }
}

/** A set whose members are compared with `equal`. It iterates in the order of insertion. */
export class FormulaSet {
  private readonly members = new FormulaMap<true>();

  constructor(formulas: Iterable<Formula> = []) {
    for (const formula of formulas) this.add(formula);
  }

  get size(): number {
    return this.members.size;
  }

  has(formula: Formula): boolean {
    return this.members.has(formula);
  }

  /** Tells whether the formula was new. */
  add(formula: Formula): boolean {
    const before = this.size;
    this.members.set(formula, true);
    return this.size > before;
  }

  *[Symbol.iterator](): IterableIterator<Formula> {
    for (const [formula] of this.members) yield formula;
  }
}
