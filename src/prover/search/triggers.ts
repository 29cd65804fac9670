import { isArrow } from '../../formula/arrows.js';
import { make } from '../../formula/construct.js';
import { identifier, isBinder, isPredicate, withArgs, type Binder, type Formula } from '../../formula/formula.js';
import { instantiate } from '../../formula/substitution.js';
import type { Rewrite, Trigger } from '../rules/rule.js';
import { SEARCH_RULES } from '../rules/tables.js';
import { isLinear } from '../trusted/linear.js';
import { Schema, type Pattern } from '../trusted/pattern.js';
import { partsOf } from '../trusted/propositions.js';
import { simplify } from '../trusted/simplify.js';

/** The terms whose presence suggests values for a quantifier's variables. */
export interface Triggers {
  readonly variables: readonly Pattern[];
  /** The parts of the patterns that mention no variable. */
  readonly constants: readonly Pattern[];
  /** Each set mentions all the variables. */
  readonly sets: readonly TriggerSet[];
  /** The body as atoms with truth values, if `∃x·P` holds wherever they all match. */
  readonly witness: readonly Trigger[] | undefined;
}

export interface TriggerSet {
  readonly triggers: readonly Trigger[];
  /** It only says what set a value lies in, though the body says more. */
  readonly isVague: boolean;
}

interface Candidate {
  readonly formula: Formula;
  readonly variables: number;
  /** The truth value under which an instance has something to say. */
  readonly truth: boolean | undefined;
}

const MAX_VARIABLES = 30;
const MAX_SETS = 6;
const TOO_COMMON = new Set<Formula['op']>(['equal', 'lessEqual', 'maplet', 'extension']);

const known = new WeakMap<Formula, Triggers>();

export function triggersOf(quantifier: Binder): Triggers {
  let triggers = known.get(quantifier);
  if (!triggers) known.set(quantifier, (triggers = chooseTriggers(quantifier)));
  return triggers;
}

function chooseTriggers(quantifier: Binder): Triggers {
  const variables = quantifier.bindings.map(({ type }, i) => identifier(`?${i}`, type));
  if (variables.length > MAX_VARIABLES) return { variables: [], constants: [], sets: [], witness: undefined };
  const body = instantiate(quantifier, variables)[0]!;
  const masks = new Map<Formula, number>(variables.map((variable, i) => [variable, 1 << i]));
  const maskOf = (formula: Formula): number => {
    if (!masks.has(formula))
      masks.set(
        formula,
        formula.args.reduce((mask, arg) => mask | maskOf(arg), 0),
      );
    return masks.get(formula)!;
  };
  const isMatchable = (formula: Formula): boolean =>
    formula.reach === 0 &&
    (maskOf(formula) === 0 || (!isBinder(formula) && formula.op !== 'bool' && formula.args.every(isMatchable)));

  const candidates: Candidate[] = [];
  /** Tells which variables the candidates found in the formula mention, at best. */
  const collect = (formula: Formula, truth: boolean | undefined): number => {
    const mask = maskOf(formula);
    if (mask === 0 || formula.op === 'identifier') return 0;
    const parts = formula.op === 'iff' ? undefined : partsOf(formula, truth ?? true);
    if (parts) {
      for (const [part, value] of parts.claims) collect(part, truth === undefined ? undefined : value);
      return 0;
    }
    const inner = formula.args.map((arg) =>
      collect(arg, isBinder(formula) && isPredicate(formula) ? truth : undefined),
    );
    if (inner.includes(mask)) return mask;
    if (formula.op === 'iff' || TOO_COMMON.has(formula.op) || isLinear(formula) || !isMatchable(formula)) return 0;
    candidates.push({
      formula,
      variables: mask,
      truth: truth === undefined || !isPredicate(formula) ? undefined : !truth,
    });
    return mask;
  };
  collect(body, quantifier.op === 'forall');
  collect(unfolded(body), quantifier.op === 'forall');

  const schema = new Schema((formula) => formula.op === 'identifier' || maskOf(formula) === 0);
  const all = (1 << variables.length) - 1;
  const distinct = [...new Map(candidates.map((candidate) => [schema.add(candidate.formula), candidate])).values()];
  const isVague = ({ formula }: Candidate): boolean => formula.op === 'in' && formula.args[0]!.op === 'identifier';
  const ordered = [...distinct.filter((candidate) => !isVague(candidate)), ...distinct.filter(isVague)];
  const covers = ordered.flatMap((first) => coverFrom(first, isVague(first) ? ordered.toReversed() : ordered, all));
  const chosen = [
    ...new Map(
      covers.map((cover) => [
        cover
          .map((one) => ordered.indexOf(one))
          .sort()
          .join(),
        cover,
      ]),
    ).values(),
  ];
  const hasSharp = chosen.some((cover) => !cover.some(isVague));
  const sets = [
    ...chosen.filter((cover) => !cover.some(isVague)).slice(0, MAX_SETS),
    ...chosen.filter((cover) => cover.some(isVague)).slice(0, MAX_SETS / 2),
  ].map((cover) => ({
    triggers: cover.map(({ formula, truth }) => ({ pattern: schema.add(formula), truth })),
    isVague: hasSharp && cover.some(isVague),
  }));

  const atoms = body.op === 'and' ? body.args : [body];
  const isPlain =
    quantifier.op === 'exists' && atoms.every((atom) => atom.op === 'in' && maskOf(atom) !== 0 && isMatchable(atom));
  const witness = isPlain ? atoms.toReversed().map((atom) => ({ pattern: schema.add(atom), truth: true })) : undefined;
  return {
    variables: variables.map((variable) => schema.add(variable)),
    constants: schema.slots.filter(({ formula }) => maskOf(formula) === 0),
    sets,
    witness,
  };
}

/** Candidates, from `first` on, that mention all the variables between them: one such list, or none. */
function coverFrom(first: Candidate, candidates: readonly Candidate[], all: number): Candidate[][] {
  const cover = [first];
  for (let covered = first.variables; covered !== all; covered |= cover.at(-1)!.variables) {
    const useful = candidates.filter(({ variables }) => variables & ~covered);
    const next = useful.find(({ variables }) => variables & covered) ?? useful[0];
    if (!next) return [];
    cover.push(next);
  }
  return [cover];
}

const UNFOLDINGS = SEARCH_RULES.filter(
  (rule): rule is Rewrite =>
    rule.kind === 'rewrite' &&
    rule.pace === 'now' &&
    !rule.heads.includes('subset') &&
    !isArrow(rule.left!.args[1]?.formula.op ?? ''),
);

/**
 * The formula in terms of the sets and functions that its expressions are built from, since what is known is mostly
 * known of those. It only suggests triggers, so it need not mean the same.
 */
function unfolded(formula: Formula): Formula {
  const inner = withArgs(formula, formula.args.map(unfolded));
  const [first, second] = inner.args as [Formula, Formula];
  if (inner.op === 'apply' && (first.op === 'override' || first.op === 'union'))
    return unfolded(make('apply', first.args[0]!, second));
  if (inner.op === 'apply' && (first.op === 'domainSubtraction' || first.op === 'domainRestriction'))
    return unfolded(make('apply', first.args[1]!, second));
  for (const rule of UNFOLDINGS) {
    const result = rule.heads.includes(inner.op) ? rule.apply(inner) : undefined;
    if (result) return unfolded(simplify(result));
  }
  return inner;
}
