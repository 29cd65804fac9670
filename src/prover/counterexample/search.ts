import { evaluate } from '../../formula/evaluator/evaluate.js';
import type { Formula, Identifier } from '../../formula/formula.js';
import type { Sequent } from '../../formula/sequent.js';
import { wellDefinedness } from '../../formula/well-definedness.js';
import type { FoundCounterexample } from '../verdict.js';
import { constraintsAgainst, constraintsOf, identifiersOf, type Constraint } from './constraints.js';
import { describe } from './describe.js';
import type { Draft } from './draft.js';
import type { Setting } from './setting.js';
import { startFor, walkFrom } from './start.js';

/** Each attempt has its own sizes of carrier sets. `turns` and `steps` bound one attempt. */
const DEPTHS = {
  glance: { attempts: 1, turns: 30, steps: 20_000 },
  search: { attempts: 5, turns: 100, steps: 100_000 },
  persist: { attempts: 12, turns: 300, steps: 300_000 },
} as const;

export type SearchDepth = keyof typeof DEPTHS;

const CONFIRMATION_STEPS = 100_000;
/** Once a hypothesis is undecided, the most that can come of the values is a hint. */
const HINT_STEPS = 2000;

/** Looks for small values that make every hypothesis true and the goal false. The same sequent gives the same result. */
export function findCounterexample(
  { hypotheses, goal, firstOwn }: Sequent,
  depth: SearchDepth,
): FoundCounterexample | undefined {
  const { attempts, turns, steps } = DEPTHS[depth];
  const given = hypotheses.flatMap(constraintsOf);
  const names = [...given, ...constraintsOf(goal)].flatMap((each) => [
    ...each.carriers,
    ...each.identifiers.map(({ name }) => name),
  ]);
  const against = constraintsAgainst(goal, new Set(names));
  const constraints = [...given, ...against];
  const shared = firstOwn > 0 ? hypotheses.slice(0, firstOwn) : hypotheses;

  let hint: FoundCounterexample | undefined;
  for (let attempt = 0; attempt < attempts; attempt++) {
    const start = startFor(shared, attempt);
    if ([...start.standings.values()].some((each) => each === 'broken' || (each === 'undecided' && attempt === 0)))
      continue;
    const walk = walkFrom(start, constraints, attempt);
    const { draft, standings } = walk;
    // What the evaluator could not decide at the start is unlikely to become decidable.
    const hopeful = constraints.filter((each) => start.standings.get(each) !== 'undecided');
    walk.run(turns, steps, hopeful);
    if (against.some((each) => standings.get(each) !== 'met') || [...standings.values()].includes('broken')) continue;

    const confirmed = confirm(goal, given, against, draft, start.setting);
    if (confirmed === false || (hint && !confirmed)) continue;
    hint = describe(relevantIdentifiers(against, given, shared), constraints, draft, start.setting, confirmed === true);
    if (confirmed) break;
  }
  return hint;
}

/** Those of the goal, then those that only the sequent's own hypotheses mention, such as an event's parameters. */
function relevantIdentifiers(
  against: readonly Constraint[],
  given: readonly Constraint[],
  shared: readonly Formula[],
): Map<string, Identifier> {
  const common = identifiersOf(shared.flatMap(constraintsOf));
  return new Map([...identifiersOf(against), ...[...identifiersOf(given)].filter(([name]) => !common.has(name))]);
}

/** Judges the values afresh and exactly, well-definedness included; nothing that the search concluded is relied on. */
function confirm(
  goal: Formula,
  given: readonly Constraint[],
  against: readonly Constraint[],
  draft: Draft,
  { definitions }: Setting,
): boolean | 'unknown' {
  // The goal is false if it is well defined and false for the values found for its own variables.
  const claims = [
    ...given.filter((each) => !definitions.has(each)),
    { predicate: wellDefinedness(goal), wanted: true },
    ...against,
  ];
  let verdict: true | 'unknown' = true;
  for (const { predicate, wanted } of claims) {
    const truth = evaluate(predicate, draft, verdict === true ? CONFIRMATION_STEPS : HINT_STEPS);
    if (truth === 'unknown') verdict = truth;
    else if (truth !== wanted) return false;
  }
  return verdict;
}
