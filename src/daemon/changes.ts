import { qualifiedName } from '../graph/result.js';
import type { Change, Snapshot } from './protocol.js';

const texts = new WeakMap<object, string>();

function textOf(value: object): string {
  if (!texts.has(value)) texts.set(value, JSON.stringify(value));
  return texts.get(value)!;
}

function differs(before: object | undefined, after: object): boolean {
  return before !== after && (!before || textOf(before) !== textOf(after));
}

export function changeBetween(before: Snapshot | undefined, after: Snapshot): Change {
  const { problems, components, ...state } = after;
  const known = new Map(before?.components.map((component) => [qualifiedName(component), component]));
  return {
    event: 'change',
    ...state,
    ...(differs(before?.problems, problems) && { problems }),
    components: components.filter((component) => differs(known.get(qualifiedName(component)), component)),
    order: components.map(qualifiedName),
  };
}

export function applyChange(before: Snapshot | undefined, change: Change): Snapshot {
  const { build, phase, progress, error, problems = before?.problems ?? [], components, order } = change;
  const known = new Map([...(before?.components ?? []), ...components].map((each) => [qualifiedName(each), each]));
  const state = { build, phase, ...(progress && { progress }), ...(error && { error }) };
  return { ...state, problems, components: order.map((name) => known.get(name)!) };
}
