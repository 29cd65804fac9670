import { joined } from '../../../formula/construct.js';
import { boundVariable, equal, identifier, type Formula, type Identifier } from '../../../formula/formula.js';
import { isAssociative, type OperationName } from '../../../formula/operators.js';
import { readFormula, readType } from '../../../formula/read.js';
import { forall, substitute } from '../../../formula/substitution.js';
import type { Type } from '../../../formula/type.js';
import type { Axiom } from '../encoding/script.js';
import { LEMMAS, SAMPLE_TYPES, type Lemma } from './table.js';

type Values = Map<string, Formula>;

const readings = new Map<string, Formula | undefined>();

/** Nothing if the text has no meaning with these types, as when it takes a set for a relation. */
function readWith(text: string, typeOf: (name: string) => Type | undefined, typesKey: string): Formula | undefined {
  const key = `${text} ${typesKey}`;
  if (!readings.has(key)) {
    const read = readFormula(text, 'either', { get: typeOf });
    readings.set(key, read.ok ? read.value : undefined);
  }
  return readings.get(key);
}

export function readSample(text: string): Formula {
  const typeOf = (name: string): Type | undefined => {
    const type = SAMPLE_TYPES[name] === undefined ? undefined : readType(SAMPLE_TYPES[name]);
    return type?.ok ? type.value : undefined;
  };
  return readWith(text, typeOf, '')!;
}

function instance(text: string, values: Values): Formula | undefined {
  const typesKey = [...values].map(([name, { type }]) => name + type.key).join();
  const general = readWith(text, (name) => values.get(name)?.type, typesKey);
  return general && substitute(general, values);
}

/** Compares shapes only. Whether the types fit shows when the statement is read with them. */
function matches(pattern: Formula, formula: Formula, values: Values): boolean {
  if (pattern.op === 'identifier')
    return equal(values.get(pattern.name) ?? (values.set(pattern.name, formula), formula), formula);
  if (pattern.op !== formula.op) return false;
  const op = formula.op as OperationName;
  const isLong = formula.args.length > 2 && isAssociative(op);
  const args = isLong ? [joined(op, formula.args.slice(0, -1)), formula.args.at(-1)!] : formula.args;
  return args.length === pattern.args.length && pattern.args.every((arg, i) => matches(arg, args[i]!, values));
}

function* matching(terms: readonly Formula[]): Generator<[Lemma, Values]> {
  for (const lemma of LEMMAS) {
    const values: Values = new Map();
    const fits = (pattern: string, i: number): boolean => matches(readSample(pattern), terms[i]!, values);
    if (lemma.when.length === terms.length && lemma.when.every(fits)) yield [lemma, values];
  }
}

/** The instances of the lemmas about exactly these terms, which have no loose bound variables. */
export function instancesAbout(...terms: Formula[]): Formula[] {
  return [...matching(terms)].flatMap(([{ statement }, values]) => instance(statement, values) ?? []);
}

/** What holds of every term with the operator and the types of this one, for the solver to instantiate. */
export function generalAxiomsAbout(term: Formula): Axiom[] {
  // These are not symbols of their own in the encoding, so no trigger can name them.
  if (term.op === 'times' || term.op === 'divide' || term.op === 'modulo') return [];
  return [...matching([term]), ...matching([term, term])].flatMap(([{ when, statement }, found]): Axiom[] => {
    if (when.some((pattern) => readSample(pattern).args.some(({ op }) => op !== 'identifier'))) return [];
    const values = new Map([...found].map(([name, { type }]): [string, Identifier] => [name, identifier(name, type)]));
    const body = instance(statement, values);
    const trigger = body ? when.map((pattern) => instance(pattern, values)!) : [];
    if (!body || makesAnother(body, trigger)) return [];
    const variables = [...values.values()];
    const indices = new Map(
      variables.map(({ name, type }, i) => [name, boundVariable(variables.length - 1 - i, type)]),
    );
    return [{ formula: forall(variables, body), trigger: trigger.map((pattern) => substitute(pattern, indices)) }];
  });
}

/** Such an axiom would trigger itself without end. */
function makesAnother(body: Formula, trigger: readonly Formula[]): boolean {
  const isNew = body.op === trigger[0]!.op && !trigger.some((pattern) => equal(body, pattern));
  return isNew || body.args.some((arg) => makesAnother(arg, trigger));
}
