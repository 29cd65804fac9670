import { withBudget } from '../../formula/evaluator/budget.js';
import { printValue } from '../../formula/evaluator/print-value.js';
import type { Identifier } from '../../formula/formula.js';
import { freshName } from '../../formula/identifiers.js';
import { print } from '../../formula/printer.js';
import type { FoundCounterexample } from '../verdict.js';
import { identifiersOf, type Constraint } from './constraints.js';
import type { Draft } from './draft.js';
import type { Setting } from './setting.js';

const PRINTING_STEPS = 20_000;

/** Prints the values in the model's own terms, the relevant ones first. */
export function describe(
  relevant: ReadonlyMap<string, Identifier>,
  constraints: readonly Constraint[],
  draft: Draft,
  { definitions }: Setting,
  confirmed: boolean,
): FoundCounterexample {
  const all = new Map([...relevant, ...identifiersOf(constraints)]);
  const defining = new Map([...definitions.values()].map(({ name, expression }) => [name, expression]));

  const members = new Map<string, string[]>();
  for (const [carrier, size] of draft.carriers) {
    const numbered = (i: number): string => `${carrier}${/\d$/.test(carrier) ? '_' : ''}${i + 1}`;
    members.set(
      carrier,
      Array.from({ length: size }, (_, i) => freshName(numbered(i), (name) => all.has(name))),
    );
  }
  const enumerators = new Set<string>();
  for (const { name, type } of all.values()) {
    if (type.kind !== 'carrier' || !draft.fixed.has(name) || defining.has(name)) continue;
    members.get(type.name)![draft.values.get(name) as number] = name;
    enumerators.add(name);
  }

  const nameOf = (carrier: string, member: number): string => members.get(carrier)![member]!;
  const shown = [...all.values()].filter(({ name }) => !enumerators.has(name));
  const values = shown.map(({ name, type }) => {
    const printed = withBudget(PRINTING_STEPS, () => [printValue(draft.values.get(name)!, type, nameOf)]);
    return {
      name,
      value: typeof printed === 'string' ? (defining.has(name) ? print(defining.get(name)!) : '…') : printed[0]!,
    };
  });
  const carriers = [...members]
    .filter(([, names]) => names.some((name) => !enumerators.has(name)))
    .map(([name, names]) => ({ name, value: `{${names.join(', ')}}` }));
  return {
    values: [...values, ...carriers],
    relevant: shown.filter(({ name }) => relevant.has(name)).length,
    confirmed,
    members: [...members],
  };
}
