import assert from 'node:assert/strict';
import { freeIdentifiers } from '../../src/formula/identifiers.js';
import { readFormula, readType } from '../../src/formula/read.js';

export function valueOf(outcome, text = '') {
  assert.ok(outcome.ok, `${text}: ${outcome.fault?.message}`);
  return outcome.value;
}

/** `environment({ S: 'ℙ(S)', x: 'S' })` */
export function environment(types = {}) {
  return new Map(Object.entries(types).map(([name, type]) => [name, valueOf(readType(type), type)]));
}

export function formula(text, types = {}) {
  return valueOf(readFormula(text, 'either', environment(types)), text);
}

/** Each formula is typed with what the earlier ones have shown, as axioms are. */
export function sequent(hypotheses, goal, types = {}) {
  const known = environment(types);
  const formulas = [...hypotheses, goal].map((text) => {
    const read = valueOf(readFormula(text, 'predicate', known), text);
    for (const [name, { type }] of freeIdentifiers(read)) known.set(name, type);
    return read;
  });
  return { hypotheses: formulas.slice(0, -1), goal: formulas.at(-1), firstOwn: 0 };
}
