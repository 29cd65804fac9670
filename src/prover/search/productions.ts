import { isPredicate, type Formula } from '../../formula/formula.js';
import { isGeneric } from '../../formula/operators.js';
import { instance, propositional, reflexive, replace, rewritten, sameAs, type Theorem } from '../kernel.js';
import { CALCULATIONS } from '../rules/numbers.js';
import type { Inference, Rewrite, Rule, Trigger } from '../rules/rule.js';
import { SIMPLIFICATIONS } from '../rules/simplifications.js';
import { SEARCH_RULES } from '../rules/tables.js';
import { RESTRICTED_NAMES, type Pattern, type Values } from '../trusted/pattern.js';
import { partsOf, stated } from '../trusted/propositions.js';
import type { Graph } from './graph.js';
import type { Bindings } from './matching.js';
import type { ProofBuilder, Reason } from './reason.js';
import { bitOf, explain, type Term } from './term.js';

/** A rule as seen from one of its triggers, which comes first. */
export interface Production {
  readonly rule: Rule;
  readonly id: number;
  readonly triggers: readonly Trigger[];
  /** For each operand of the first trigger, an operator that its class must hold, or 0. */
  readonly needs: readonly number[];
}

export interface Fact {
  readonly formula: Formula;
  readonly reason: Reason;
}

const productions = new Map<Formula['op'], Production[]>();

[...SIMPLIFICATIONS, ...CALCULATIONS, ...SEARCH_RULES].forEach((rule, id) => {
  for (const triggers of triggerOrders(rule)) {
    const { formula, args } = triggers[0]!.pattern;
    const production = { rule, id, triggers, needs: args.map(neededBit) };
    productions.set(formula.op, [...(productions.get(formula.op) ?? []), production]);
  }
});

function neededBit({ formula, args }: Pattern): number {
  if (formula.op !== 'identifier') return args.length > 0 || isGeneric(formula.op) ? bitOf(formula.op) : 0;
  const required = RESTRICTED_NAMES[formula.name];
  return required ? bitOf(required) : 0;
}

function triggerOrders(rule: Rule): (readonly Trigger[])[] {
  if (rule.kind === 'inference') return rule.triggers.map((first) => connected([first], rule.triggers));
  const pattern = rule.left!;
  if (
    partsOf(pattern.formula, true) ||
    pattern.args.some(({ formula }) => isPredicate(formula) || formula.op === 'bool')
  )
    return [];
  // An atom is unfolded once it has a truth value, unless the rule can give it one.
  const decides = CALCULATIONS.includes(rule as Rewrite) || rule.right?.args.length === 0;
  const truths = isPredicate(pattern.formula) && !decides ? [true, false] : [undefined];
  return truths.map((truth) => [{ pattern, truth }]);
}

/** Orders triggers so that each shares a name with those before it. */
function connected(chosen: readonly Trigger[], all: readonly Trigger[]): readonly Trigger[] {
  const leaves = (pattern: Pattern): Pattern[] => (pattern.args.length > 0 ? pattern.args.flatMap(leaves) : [pattern]);
  const known = new Set(chosen.flatMap(({ pattern }) => leaves(pattern)));
  const next = all.find((other) => !chosen.includes(other) && leaves(other.pattern).some((leaf) => known.has(leaf)));
  return next ? connected([...chosen, next], all) : chosen;
}

export function productionsFor(term: Term): Production[] {
  const truth = term.root.truth?.value;
  return (productions.get(term.op) ?? []).filter(
    ({ triggers, needs }) =>
      (triggers[0]!.truth ?? truth) === truth &&
      needs.length === term.args.length &&
      needs.every((bit, i) => bit === 0 || term.args[i]!.root.memberBits & bit),
  );
}

/** What a rule says where it has matched, in the terms that it matched. */
export function consequence({ rule, triggers }: Production, bindings: Bindings, graph: Graph): Fact | undefined {
  const fact =
    rule.kind === 'rewrite' ? rewriting(rule, triggers[0]!, bindings, graph) : inferring(rule, bindings, graph);
  if (!fact) return undefined;
  const reason: Reason = (proof) => {
    proof.rules.add(rule.name);
    return fact.reason(proof);
  };
  return { formula: fact.formula, reason };
}

function rewriting(rule: Rewrite, { pattern, truth }: Trigger, bindings: Bindings, graph: Graph): Fact | undefined {
  const term = bindings[pattern.slot]!;
  const written = rule.schema.fill(pattern, leafValues(rule, bindings));
  const result = rule.apply(written);
  if (!result) return undefined;
  const equation = sameAs(term.formula, result);
  const same: Reason = (proof) => replace(rewritten(rule, written), equation, matchEquations(rule, bindings, proof));
  if (truth === undefined) return { formula: equation, reason: same };
  const formula = stated([result, truth]);
  const known = graph.reasonFor(term);
  return { formula, reason: (proof) => propositional(formula, [same(proof), proof.theorem(known)]) };
}

function inferring(rule: Inference, bindings: Bindings, graph: Graph): Fact {
  const values = bindings.map((term) => term?.formula);
  const formula = rule.schema.fill(rule.outcome, values);
  const premises = rule.triggers.flatMap(({ pattern, truth }) =>
    truth === undefined ? [] : [graph.reasonFor(bindings[pattern.slot]!)],
  );
  const reason: Reason = (proof) => {
    const written = instance(rule, leafValues(rule, bindings));
    const matched = replace(written, rule.schema.fill(rule.statement, values), matchEquations(rule, bindings, proof));
    return propositional(formula, [matched, ...proof.all(premises)]);
  };
  return { formula, reason };
}

function leafValues({ schema }: Rule, bindings: Bindings): Values {
  return schema.slots.map(({ slot, args }) => (args.length === 0 ? bindings[slot]?.formula : undefined));
}

/** Equations between the parts of a rule, as its leaves spell them, and the terms that they matched. */
function matchEquations(rule: Rule, bindings: Bindings, proof: ProofBuilder): Theorem[] {
  const leaves = leafValues(rule, bindings);
  const equations = new Map<Pattern, Theorem>();
  // Operands have lower slots than what is made of them.
  for (const pattern of rule.schema.slots) {
    const term = bindings[pattern.slot];
    if (!term || pattern.args.length === 0) continue;
    const operands = pattern.args.flatMap((arg, i) => {
      const [inner, bound, operand] = [equations.get(arg), bindings[arg.slot]!, term.args[i]!];
      if (bound === operand) return inner ? [inner] : [];
      const outer = explain(bound, operand, proof);
      return [inner ? replace(inner, sameAs(inner.conclusion.args[0]!, operand.formula), [outer]) : outer];
    });
    const equation = sameAs(rule.schema.fill(pattern, leaves), term.formula);
    if (operands.length > 0) equations.set(pattern, replace(reflexive(term.formula), equation, operands));
  }
  return [...equations.values()];
}
