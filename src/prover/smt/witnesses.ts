// Solvers do not invent sets. Each ∃ over sets is therefore offered with some guesses: `(∃s·P(s)) ∨ P(guess)` means
// the same as `∃s·P(s)` whatever the guess, so nothing here needs to be right.
import { isArrow } from '../../formula/arrows.js';
import { FormulaSet } from '../../formula/collections.js';
import {
  conjunction,
  conjunctsOf,
  disjunction,
  emptySet,
  isWholeSet,
  make,
  wholeSet,
} from '../../formula/construct.js';
import { equal, identifier, withArgs, type Binder, type Formula, type Identifier } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import { bind, exists, instantiate, substitute } from '../../formula/substitution.js';
import { elementType, type Type } from '../../formula/type.js';
import { boundedSet } from './encoding/bounds.js';

const MOST_GUESSES = 10;

/** A value for a variable, which may hold new variables that are left for the solver to choose. */
interface Guess {
  readonly value: Formula;
  readonly unknowns?: readonly Identifier[];
}

export function withWitnesses(goal: Formula, hypotheses: readonly Formula[]): Formula {
  return new Guesser(hypotheses).offer(goal);
}

class Guesser {
  private count = 0;

  constructor(private readonly hypotheses: readonly Formula[]) {}

  offer(goal: Formula): Formula {
    const [a, b] = goal.args as [Formula, Formula];
    if (goal.op === 'and' || goal.op === 'or')
      return withArgs(
        goal,
        goal.args.map((arg) => this.offer(arg)),
      );
    if (goal.op === 'implies') return withArgs(goal, [a, this.offer(b)]);
    if (goal.op === 'not' && a.op === 'equal') return this.offerMembers(goal, a.args);
    if (goal.op === 'notEqual') return this.offerMembers(goal, goal.args);
    return goal.op === 'exists' ? disjunction([goal, ...this.instances(goal)]) : goal;
  }

  /** No user can write such a name. */
  private fresh(type: Type): Identifier {
    return identifier(`?${this.count++}`, type);
  }

  private offerMembers(goal: Formula, sides: readonly Formula[]): Formula {
    const set = sides.find(({ op }) => op !== 'empty');
    if (!set || !sides.some(({ op }) => op === 'empty')) return goal;
    const member = this.fresh(elementType(set.type));
    return disjunction([goal, ...this.instances(bind('exists', [member], [make('in', member, set)]))]);
  }

  private instances(goal: Binder): Formula[] {
    const bounded = boundedSet(goal);
    if (bounded) return instantiate(goal, [make(bounded.extreme, bounded.set)]);
    const variables = goal.bindings.map(({ type }) => this.fresh(type));
    const body = instantiate(goal, variables)[0]!;
    const conjuncts = conjunctsOf(body);
    const guesses = new Map(
      variables
        .map((one) => [one, this.guessesFor(one, conjuncts, variables)] as const)
        .filter(([, list]) => list.length > 0),
    );
    const rest = variables.filter((one) => !guesses.has(one));
    const rounds = Math.min(MOST_GUESSES, Math.max(0, ...[...guesses.values()].map(({ length }) => length)));
    return Array.from({ length: rounds }, (_, round) => {
      const chosen = [...guesses].map(([{ name }, list]) => [name, list[round] ?? list[0]!] as const);
      const instance = substitute(body, new Map(chosen.map(([name, { value }]) => [name, value])));
      return exists([...rest, ...new Set(chosen.flatMap(([, { unknowns = [] }]) => unknowns))], instance);
    });
  }

  private guessesFor(variable: Identifier, conjuncts: readonly Formula[], variables: readonly Identifier[]): Guess[] {
    const { type } = variable;
    const isUsable = (value: Formula): boolean =>
      value.reach === 0 && value.type === type && !variables.some(({ name }) => freeIdentifiers(value).has(name));
    if (type.kind !== 'set') return [];
    const isDefinition = ({ op, args }: Formula): boolean =>
      op === 'equal' && args.some((side, i) => equal(side, variable) && isUsable(args[1 - i]!));
    if (conjuncts.some(isDefinition)) return [];
    const family = conjuncts.find(({ op, args }) => op === 'in' && equal(args[0]!, variable))?.args[1];
    const shaped = [this.anyMember(this.unfolded(family), type), this.singleton(type)].filter(({ value }) =>
      isUsable(value),
    );
    const defined = conjuncts.flatMap((one) => this.definedBy(one, variable) ?? []);
    const written = [...conjuncts, ...this.hypotheses.toReversed()].flatMap((formula) => partsOfType(formula, type));
    const plain = (values: readonly Formula[]): Guess[] =>
      [...new FormulaSet(values.filter(isUsable))].map((value) => ({ value }));
    if (plain(defined).length > 0) return [...plain(defined), ...shaped.slice(0, 1)];
    return [...shaped, ...plain([emptySet(type.element), ...written, wholeSet(type.element)])];
  }

  /** What a hypothesis says that a named set is. */
  private unfolded(set: Formula | undefined): Formula | undefined {
    const definition =
      set?.op === 'identifier' && this.hypotheses.find(({ op, args }) => op === 'equal' && equal(args[0]!, set));
    return definition ? definition.args[1] : set;
  }

  /** A constant function where a total one is wanted, and otherwise the empty set. */
  private anyMember(family: Formula | undefined, type: Type): Guess {
    if (type.kind !== 'set') {
      const unknown = this.fresh(type);
      return { value: unknown, unknowns: [unknown] };
    }
    if (!family || !isArrow(family.op) || !/total|bijections/.test(family.op)) return { value: emptySet(type.element) };
    const [source, target] = family.args as [Formula, Formula];
    const { value, unknowns } = this.anyMember(this.unfolded(target), elementType(target.type));
    return { value: make('product', source, make('extension', value)), unknowns };
  }

  private singleton(type: Type): Guess {
    const { value, unknowns } = this.anyMember(undefined, elementType(type));
    return { value: make('extension', value), unknowns };
  }

  /** The set that `∀x·P ⇒ s(x) = E` or `∀x·x ∈ s ⇔ P` describes. */
  private definedBy(conjunct: Formula, set: Identifier): Formula | undefined {
    if (conjunct.op !== 'forall') return undefined;
    const variables = conjunct.bindings.map(({ type }) => this.fresh(type));
    const body = instantiate(conjunct, variables)[0]!;
    const [guards, claim] = body.op === 'implies' ? [[body.args[0]!], body.args[1]!] : [[], body];
    if (claim.op !== 'equal' && claim.op !== 'iff') return undefined;
    for (const [{ op, args }, other] of [claim.args, claim.args.toReversed()] as [Formula, Formula][]) {
      if (op === 'apply' && equal(args[0]!, set))
        return bind('comprehension', variables, [conjunction(guards), make('maplet', args[1]!, other)]);
      if (op === 'in' && equal(args[1]!, set))
        return bind('comprehension', variables, [conjunction([...guards, other]), args[0]!]);
    }
    return undefined;
  }
}

function partsOfType(formula: Formula, type: Type): Formula[] {
  const inside = formula.args.flatMap((arg) => partsOfType(arg, type));
  return formula.type === type && !isWholeSet(formula) ? [formula, ...inside] : inside;
}
