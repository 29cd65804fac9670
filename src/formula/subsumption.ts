import { FormulaMap } from './collections.js';
import { TRUTH, conjunction, conjunctsOf, make } from './construct.js';
import { binder, equal, type Binding, type Formula } from './formula.js';
import { shift } from './substitution.js';

/** A conjunction without its `⊤` operands. */
export function allOf(predicates: readonly Formula[]): Formula {
  return conjunction(predicates.filter((predicate) => predicate.op !== 'true'));
}

/** `premise ⇒ conclusion`, without `⊤` on either side or a second `⇒` on the right. */
export function given(premise: Formula, conclusion: Formula): Formula {
  if (premise.op === 'true' || conclusion.op === 'true') return conclusion;
  if (conclusion.op === 'implies') return given(allOf([premise, conclusion.args[0]!]), conclusion.args[1]!);
  return equal(premise, conclusion) ? TRUTH : make('implies', premise, conclusion);
}

export function forEvery(bindings: readonly Binding[], predicate: Formula): Formula {
  return predicate.op === 'true' ? TRUTH : binder('forall', bindings, [predicate]);
}

/**
 * An equivalent predicate. Read through ∧, ⇒ and ∀, a predicate is a list of claims, each under some premises.
 * A claim goes if it is one of its premises, or was made earlier under no more premises.
 */
export function withoutSubsumed(predicate: Formula): Formula {
  return new Claims().simplify(predicate, undefined, 0);
}

/** What is known of one predicate, wherever it occurs. */
interface Entry {
  /** How many of the enclosing implications have it as a premise. */
  assumed: number;
  readonly claimedUnder: (Premises | undefined)[];
}

/** The premises of one implication, within those of the implications around it. */
interface Premises {
  readonly entries: readonly Entry[];
  readonly outer: Premises | undefined;
  enclosing: boolean;
}

/** Looking no further back keeps the work linear; at worst a redundant claim stays. */
const MAX_REMEMBERED_CLAIMS = 64;
/** Seen from this one depth, the n-th variables of neighbouring quantifiers are the same. */
const COMMON_DEPTH = 1 << 24;

function allAssumed(premises: Premises | undefined): boolean {
  for (let next = premises; next && !next.enclosing; next = next.outer) {
    if (next.entries.some(({ assumed }) => assumed === 0)) return false;
  }
  return true;
}

class Claims {
  private readonly entries = new FormulaMap<Entry>();

  simplify(predicate: Formula, premises: Premises | undefined, depth: number): Formula {
    switch (predicate.op) {
      case 'and':
        return allOf(predicate.args.map((arg) => this.simplify(arg, premises, depth)));
      case 'forall': {
        const { bindings, args } = predicate;
        return forEvery(bindings, this.simplify(args[0]!, premises, depth + bindings.length));
      }
      case 'implies':
        return this.implication(predicate.args[0]!, predicate.args[1]!, premises, depth);
      default: {
        const { assumed, claimedUnder } = this.entry(predicate, depth);
        if (assumed > 0 || claimedUnder.some(allAssumed)) return TRUTH;
        if (claimedUnder.length < MAX_REMEMBERED_CLAIMS) claimedUnder.push(premises);
        return predicate;
      }
    }
  }

  private implication(left: Formula, right: Formula, outer: Premises | undefined, depth: number): Formula {
    const conjuncts = conjunctsOf(new Claims().simplify(left, undefined, depth));
    const entries = conjuncts.map((conjunct) => this.entry(conjunct, depth));
    const premise = allOf(conjuncts.filter((_, i) => entries[i]!.assumed === 0));
    const premises = { entries, outer, enclosing: true };
    for (const entry of entries) entry.assumed++;
    const conclusion = this.simplify(right, premises, depth);
    for (const entry of entries) entry.assumed--;
    premises.enclosing = false;
    return given(premise, conclusion);
  }

  private entry(predicate: Formula, depth: number): Entry {
    const key = shift(predicate, COMMON_DEPTH - depth);
    let entry = this.entries.get(key);
    if (!entry) this.entries.set(key, (entry = { assumed: 0, claimedUnder: [] }));
    return entry;
  }
}
