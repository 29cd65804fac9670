import { wellFormedProofs, type Entry, type FailureEntry, type ProofEntry } from './entries.js';
import type { Journal } from './journal.js';
import { pack, unpack } from './packing.js';

/** What is known about goals and sequents, indexed in memory and kept in the journal. */
export class Ledger {
  private readonly proofs = new Map<string, ProofEntry[]>();
  private readonly recipes = new Map<string, ProofEntry[]>();
  private readonly failures = new Map<string, FailureEntry>();

  constructor(
    private readonly journal: Journal,
    private readonly prover: string,
  ) {}

  /** Takes in what other processes have filed. */
  refresh(): void {
    for (const { body, trusted } of this.journal.readNew()) {
      if (trusted) for (const entry of unpack(body) as Entry[]) this.index(entry);
      else for (const entry of wellFormedProofs(body)) addProof(this.recipes, entry);
    }
  }

  file(entries: readonly Entry[]): void {
    if (entries.length === 0) return;
    for (const entry of entries) this.index(entry);
    this.journal.append(pack(entries));
  }

  /** Proofs that this prover found under one of our keys. They count as they are. */
  proofsOf(goal: string): readonly ProofEntry[] {
    return this.proofs.get(goal) ?? [];
  }

  /** Proofs from another version of the prover, or from a stranger. They count only once they replay. */
  recipesFor(goal: string): readonly ProofEntry[] {
    return this.recipes.get(goal) ?? [];
  }

  failureOf(sequent: string, attempt: string): FailureEntry | undefined {
    return this.failures.get(`${sequent} ${attempt}`);
  }

  private index(entry: Entry): void {
    const isCurrent = entry.prover === this.prover;
    if (entry.kind === 'proof') addProof(isCurrent ? this.proofs : this.recipes, entry);
    else if (isCurrent) this.failures.set(`${entry.sequent} ${entry.attempt}`, entry);
  }
}

/** Keeps a goal's proofs in an order that does not depend on which was found first: sound hypotheses, then few. */
function addProof(byGoal: Map<string, ProofEntry[]>, entry: ProofEntry): void {
  const known = byGoal.get(entry.goal);
  if (!known) {
    byGoal.set(entry.goal, [entry]);
    return;
  }
  const place = known.findIndex((other) => compareProofs(entry, other) <= 0);
  if (place < 0) known.push(entry);
  else known.splice(place, compareProofs(entry, known[place]!) === 0 ? 1 : 0, entry);
}

function compareProofs(a: ProofEntry, b: ProofEntry): number {
  const order = Number(a.vacuous) - Number(b.vacuous) || a.used.length - b.used.length;
  if (order !== 0) return order;
  const differing = a.used.findIndex((digest, i) => digest !== b.used[i]);
  return differing < 0 ? 0 : a.used[differing]! < b.used[differing]! ? -1 : 1;
}
