import type { Assignment } from '../../formula/assignment.js';
import { withBudget } from '../../formula/evaluator/budget.js';
import { evaluate } from '../../formula/evaluator/evaluate.js';
import { printValue } from '../../formula/evaluator/print-value.js';
import type { Value } from '../../formula/evaluator/value.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import { readFormula } from '../../formula/read.js';
import { carrierType, type Type } from '../../formula/type.js';
import type { FoundCounterexample, Valuation } from '../verdict.js';

const PRINTING_STEPS = 20_000;

/** What `≔` gives its variables in the state that a counterexample describes. Those it does not determine are left out. */
export function valuesAfter({ values: printed, members }: FoundCounterexample, assignment: Assignment): Valuation {
  if (assignment.kind !== 'becomesEqual') return [];
  const namesIn = new Map(members);
  const carriers = new Map(members.map(([carrier, names]) => [carrier, names.length]));
  const values = new Map<string, Value>(members.flatMap(([, names]) => names.map((name, i) => [name, i] as const)));
  const types = new Map<string, Type>(
    members.flatMap(([carrier, names]) => names.map((name) => [name, carrierType(carrier)] as const)),
  );

  return assignment.targets.flatMap(({ name, type }, i) => {
    const expression = assignment.values[i]!;
    for (const used of freeIdentifiers(expression).values()) {
      const text = printed.find((entry) => entry.name === used.name)?.value;
      const equation = text && readFormula(`${used.name} = ${text}`, 'predicate', types.set(used.name, used.type));
      const value = equation && equation.ok ? evaluate(equation.value.args[1]!, { carriers, values }) : 'unknown';
      if (typeof value !== 'string') values.set(used.name, value);
    }
    const result = evaluate(expression, { carriers, values });
    if (typeof result === 'string') return [];
    const nameOf = (carrier: string, member: number): string => namesIn.get(carrier)![member]!;
    const entry = withBudget(PRINTING_STEPS, () => ({ name, value: printValue(result, type, nameOf) }));
    return typeof entry === 'string' ? [] : [entry];
  });
}
