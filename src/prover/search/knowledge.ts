import { make, wholeSet } from '../../formula/construct.js';
import { equal, identifier, isPredicate, type Binder, type Formula, type Identifier } from '../../formula/formula.js';
import { instantiate } from '../../formula/substitution.js';
import { INTEGER } from '../../formula/type.js';
import { inSimplestForm } from '../derived.js';
import { assume, instance, partsCover, partsDiffer, propositional, replace, rewritten, simplified } from '../kernel.js';
import { BOUND_RULES } from '../rules/arithmetic.js';
import { PARTITION, areDisjoint, unionOfParts } from '../rules/lists.js';
import type { Pace } from '../rules/rule.js';
import { PAIR_HAS_SIDES } from '../rules/tables.js';
import { match, type Values } from '../trusted/pattern.js';
import { partsOf, stated, type Claim } from '../trusted/propositions.js';
import { simplify } from '../trusted/simplify.js';
import { casesOf, conditionFor, evaluate, reasonsAgainst, type Clause, type Condition } from './clauses.js';
import { Graph, type Change } from './graph.js';
import type { Universal } from './instances.js';
import { Matcher, type Bindings } from './matching.js';
import { consequence, distanceOfMembers, newMatches, type Fact, type Production } from './productions.js';
import type { Reason } from './reason.js';
import { FAR, type Term } from './term.js';
import { triggersOf, type Triggers } from './triggers.js';

/** A match of a rule that is too costly to use at once. */
export interface Deferred {
  readonly production: Production;
  readonly bindings: Bindings;
  readonly distance: number;
  isDone: boolean;
}

/** Fresh variables that are assumed to make a true `∃` true, or a false `∀` false. */
export interface Witnesses {
  readonly existential: Reason;
  readonly variables: readonly Identifier[];
  readonly instance: Claim;
}

export const DELAYS: Readonly<Record<Pace, number>> = { now: 0, quietly: 0, later: 1, last: 3 };
export const RELUCTANCE = 2;

/** Cheap rules can ask for witnesses for ever, each on account of the last. */
const MAX_LINEAGE = 4;

/** What is known on one branch of a proof, closed under the rules that are cheap to apply. */
export class Knowledge {
  readonly graph = new Graph();
  readonly clauses: Clause[] = [];
  readonly deferred: Deferred[] = [];
  readonly universals: Universal[] = [];
  readonly witnesses: Witnesses[] = [];
  /** The integer terms of which something has been learnt. */
  readonly numbers: Term[] = [];

  private readonly trail = this.graph.trail;
  /** For each fresh variable, how many led to it at its own distance. */
  private readonly lineages = new Map<string, { readonly lineage: number; readonly distance: number }>();
  private readonly used = new Map<number, true>();

  learn({ formula, reason }: Fact, distance: number, reluctance = 0): void {
    const simplest = simplify(formula);
    this.graph.steps += formula.args.length;
    const simplestReason: Reason = simplest === formula ? reason : (proof) => inSimplestForm(proof.theorem(reason));
    this.claim([simplest, true], simplestReason, distance, reluctance);
  }

  /** Takes a claim as it is written. The reason may prove anything that has it among its conjuncts. */
  claim(claim: Claim, reason: Reason, distance: number, reluctance = 0): void {
    if (this.graph.conflict) return;
    this.graph.steps += 4;
    const parts = partsOf(...claim);
    if (parts?.all) {
      for (const part of parts.claims) this.claim(part, reason, distance, reluctance);
    } else if (parts) {
      const cases = casesOf(conditionFor(claim, this.graph, distance));
      this.trail.push(this.clauses, { cases, reasons: [reason], distance, reluctance, isSettled: false });
    } else {
      const exact: Reason = (proof) => propositional(stated(claim), [proof.theorem(reason)]);
      this.decide(this.graph.add(claim[0], distance), claim[1], exact, distance);
    }
  }

  /** Applies rules and clauses until nothing new follows, there is a conflict, or the steps run out. */
  settle(): void {
    const { graph } = this;
    do {
      for (let i = 0; i < graph.changes.length && !graph.conflict && !graph.isExhausted; i++)
        this.examine(graph.changes[i]!);
      graph.changes.length = 0;
    } while (!graph.conflict && !graph.isExhausted && this.propagate());
    graph.changes.length = 0;
  }

  apply(production: Production, bindings: Bindings, distance: number): void {
    const fact = consequence(production, bindings, this.graph);
    if (!fact) return;
    const { rule, triggers } = production;
    const term = bindings[triggers[0]!.pattern.slot]!;
    if (rule.kind === 'inference' || isPredicate(term.formula)) {
      return this.learn(fact, distance, rule.pace === 'quietly' ? RELUCTANCE : 0);
    }
    const value = fact.formula.args[1]!;
    const equation = make('equal', term.formula, simplify(value));
    const reason: Reason = (proof) => replace(proof.theorem(fact.reason), equation, [simplified(value)]);
    this.graph.merge(term, this.graph.add(equation.args[1]!, distance), reason, distance);
    if (value.type === INTEGER) this.trail.push(this.numbers, term);
  }

  /** Takes a refuted case out of a clause. */
  dropCase(clause: Clause, refuted: Condition, refutation: Reason): void {
    this.trail.set(
      clause,
      'cases',
      clause.cases.filter((one) => one !== refuted),
    );
    this.trail.set(clause, 'reasons', [...clause.reasons, refutation]);
  }

  isUsed(key: number): boolean {
    return this.used.has(key);
  }

  /** Tells whether this is the key's first use. */
  use(key: number): boolean {
    if (this.used.has(key)) return false;
    this.trail.insert(this.used, key, true);
    return true;
  }

  private decide(atom: Term, value: boolean, reason: Reason, distance: number): void {
    const { graph } = this;
    const known = graph.valueOf(atom);
    if (known === !value) return graph.contradict(reason, graph.reasonFor(atom));
    if (known === value || graph.conflict) return;
    graph.decide(atom, value, reason, distance);
    const [a, b] = atom.args as [Term, Term];
    switch (atom.op) {
      case 'forall':
      case 'exists':
        return (atom.op === 'forall') === value
          ? this.addUniversal(atom, reason, distance)
          : this.addWitnesses(atom, reason, distance);
      case 'partition':
        if (value) return this.addPartition(atom, reason, distance);
        return this.learn(unfoldedPartition(atom.formula, reason), distance);
      case 'lessEqual':
        for (const arg of atom.args) this.trail.push(this.numbers, arg);
        return;
      case 'equal': {
        if (value && a.formula.type === INTEGER) this.trail.push(this.numbers, a);
        if (value) return;
        const mirror = graph.add(make('equal', b.formula, a.formula), distance);
        return this.decide(
          mirror,
          false,
          (proof) => replace(proof.theorem(reason), make('not', mirror.formula), []),
          distance,
        );
      }
      case 'in':
        if (a.formula.type.kind === 'pair') this.addSides(a, distance);
        return;
      default:
        return;
    }
  }

  private examine({ term, distance }: Change): void {
    const { graph } = this;
    graph.steps++;
    if (term.op === 'bool') this.defineBool(term, distance);
    if (term.formula.type.kind === 'carrier' && term.root.parts.length === 0) this.placeInCarrier(term, distance);
    for (const [production, bindings] of newMatches(term, graph, (key) => this.use(key))) {
      if (graph.conflict) return;
      const joined = Math.max(distance, distanceOfMembers(production, bindings));
      if (DELAYS[production.rule.pace] === 0) this.apply(production, bindings, joined);
      else this.trail.push(this.deferred, { production, bindings, distance: joined, isDone: false });
    }
  }

  /** Takes up the one case that is left of any clause. Tells whether there was such a clause. */
  private propagate(): boolean {
    const { graph } = this;
    let isChanged = false;
    for (const clause of this.clauses) {
      if (clause.isSettled || graph.conflict) continue;
      graph.steps++;
      const open = clause.cases.filter((one) => evaluate(one, graph) !== false);
      const holds = open.some((one) => evaluate(one, graph));
      if (open.length > 1 && !holds) continue;
      this.trail.set(clause, 'isSettled', true);
      if (holds) continue;
      const [only] = open;
      const reasons = [
        ...clause.reasons,
        ...clause.cases.flatMap((one) => (one === only ? [] : reasonsAgainst(one, graph))),
      ];
      if (!only) graph.contradict(...reasons);
      else
        this.claim(
          only.claim,
          (proof) => propositional(stated(only.claim), proof.all(reasons)),
          clause.distance,
          clause.reluctance,
        );
      isChanged = true;
    }
    return isChanged;
  }

  private constantsOf({ constants }: Triggers, distance: number): Bindings {
    const bindings: Bindings = [];
    for (const { slot, formula } of constants) bindings[slot] = this.graph.add(formula, distance);
    return bindings;
  }

  private addUniversal(term: Term, reason: Reason, distance: number): void {
    const triggers = triggersOf(term.formula as Binder);
    this.trail.push(this.universals, { term, reason, triggers, constants: this.constantsOf(triggers, distance) });
    for (const fact of boundFacts(term.formula, reason)) this.learn(fact, distance);
  }

  private addWitnesses(term: Term, existential: Reason, distance: number): void {
    const quantifier = term.formula as Binder;
    const isExists = quantifier.op === 'exists';
    const triggers = isExists ? triggersOf(quantifier) : undefined;
    let isWitnessed = false;
    if (triggers?.witness) {
      new Matcher(this.graph, this.constantsOf(triggers, distance)).search(
        triggers.witness,
        0,
        () => (isWitnessed = true),
      );
    }
    const lineage = 1 + this.lineageOf(quantifier, distance);
    if (isWitnessed || lineage > (distance < FAR ? MAX_LINEAGE : MAX_LINEAGE / 2)) return;
    // No identifier that a person can write has this sign in it.
    const variables = quantifier.bindings.map(({ type }, i) => identifier(`#${term.id}.${i}`, type));
    const instance: Claim = [instantiate(quantifier, variables)[0]!, isExists];
    this.trail.push(this.witnesses, { existential, variables, instance });
    for (const { name } of variables) this.trail.insert(this.lineages, name, { lineage, distance });
    this.learn({ formula: stated(instance), reason: () => assume(stated(instance)) }, distance);
  }

  private lineageOf(formula: Formula, distance: number): number {
    const origin = formula.op === 'identifier' ? this.lineages.get(formula.name) : undefined;
    if (origin) return origin.distance < distance ? 0 : origin.lineage;
    return formula.args.reduce((longest, arg) => Math.max(longest, this.lineageOf(arg, distance)), 0);
  }

  /** Members of an enumerated set are marked as distinct, which saves a fact for each two of them. */
  private addPartition({ formula, args }: Term, partition: Reason, distance: number): void {
    const cover = make('equal', formula.args[0]!, unionOfParts(formula));
    this.learn({ formula: cover, reason: (proof) => partsCover(proof.theorem(partition)) }, distance);
    const isSingle = (part: Term): boolean => part.op === 'extension' && part.args.length === 1;
    for (const [i, part] of args.entries()) {
      if (i === 0) continue;
      if (isSingle(part)) this.graph.addPart({ term: part.args[0]!, index: i, partition });
      else
        for (const [j, other] of args.entries()) {
          if (j === 0 || (j <= i && !isSingle(other))) continue;
          const reason: Reason = (proof) => partsDiffer(proof.theorem(partition), i, j);
          this.learn({ formula: areDisjoint(part.formula, other.formula), reason }, distance);
        }
    }
  }

  /** The rules about relations speak of maplets, so each pair needs names for its sides. */
  private addSides(pair: Term, distance: number): void {
    if (pair.root.members.some(({ op }) => op === 'maplet')) return;
    const values: Values = [];
    values[PAIR_HAS_SIDES.triggers[0]!.pattern.slot] = pair.formula;
    const formula = PAIR_HAS_SIDES.schema.fill(PAIR_HAS_SIDES.outcome, values);
    this.claim([formula, true], () => instance(PAIR_HAS_SIDES, values), distance);
  }

  private defineBool({ formula }: Term, distance: number): void {
    for (const value of ['TRUE', 'FALSE'] as const) {
      const equation = make('equal', formula, make(value));
      this.claim([make('iff', equation, simplify(equation)), true], () => simplified(equation), distance, 1);
    }
  }

  /** Simplification drops `x ∈ S` for a carrier set, yet it says something once `S` has been enumerated or divided. */
  private placeInCarrier({ formula }: Term, distance: number): void {
    const carrier = this.graph.find(wholeSet(formula.type));
    if (!carrier?.root.members.some(({ op }) => op === 'extension' || op === 'union')) return;
    const membership = make('in', formula, carrier.formula);
    this.claim([membership, true], () => simplified(membership), distance);
  }
}

function unfoldedPartition(partition: Formula, denial: Reason): Fact {
  const formula = make('not', PARTITION.apply(partition)!);
  return {
    formula,
    reason: (proof) => propositional(formula, [rewritten(PARTITION, partition), proof.theorem(denial)]),
  };
}

/** What follows if a set of integers has no bound. */
function boundFacts(existential: Formula, denial: Reason): Fact[] {
  return BOUND_RULES.flatMap((rule) => {
    const matched: Values = [];
    if (!match(rule.triggers[0]!.pattern, existential, matched)) return [];
    const values = rule.schema.slots.map(({ formula, slot }) =>
      formula.op === 'identifier' ? matched[slot] : undefined,
    );
    if (values.some((value) => value && value.reach > 0)) return [];
    if (!equal(rule.schema.fill(rule.triggers[0]!.pattern, values), existential)) return [];
    const formula = rule.schema.fill(rule.outcome, values);
    const reason: Reason = (proof) => {
      proof.rules.add(rule.name);
      return propositional(formula, [instance(rule, values), proof.theorem(denial)]);
    };
    return [{ formula, reason }];
  });
}
