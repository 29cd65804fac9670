import { isBinder, type Formula } from '../../formula/formula.js';
import { freeIdentifiers } from '../../formula/identifiers.js';
import { parseFormula, type Sort } from '../../formula/parser.js';
import { substitute } from '../../formula/substitution.js';
import { didYouMean } from '../../formula/suggestion.js';
import { freeNames, type Outcome, type Syntax } from '../../formula/syntax.js';
import { typeFormula } from '../../formula/type-inference.js';
import type { Type } from '../../formula/type.js';
import type { Goal } from './goal.js';
import { refuse } from './step-error.js';

/** The names that a step may use. */
export type Names = Pick<Goal, 'scope' | 'aliases'>;

/** In a quoted formula it matches anything; in a list of values it leaves a variable bound. */
export const BLANK = '_';

function valueOf<Value>(outcome: Outcome<Value>, text: string): Value {
  if (outcome.ok) return outcome.value;
  const { message, hint, start, end } = outcome.fault;
  const place = text.slice(start, end);
  return refuse(place === '' ? message : `at '${place}': ${message}`, hint);
}

export function parse(text: string, sort: Sort | 'either', { scope, aliases }: Names): Syntax {
  return valueOf(parseFormula(text, sort, { isDeclared: (name) => scope.has(name) || aliases.has(name) }), text);
}

/** Types a part of `text`, in which every free name must be in scope. */
export function typed(syntax: Syntax, text: string, { scope, aliases }: Names, expected?: Type): Formula {
  const get = (name: string): Type | undefined => (aliases.get(name) ?? scope.get(name))?.type;
  const unknown = freeNames(syntax).find(({ name }) => !get(name));
  if (unknown) refuse(`${unknown.name} is not known here`, didYouMean(unknown.name, scope.keys()));
  return substitute(valueOf(typeFormula(syntax, { get }, expected), text).result, aliases);
}

/** Whether a part of `host` is what was written, whatever its bound variables are called. */
export function isWritten(written: Syntax, part: Formula, host: Formula, { aliases }: Names): boolean {
  const outer = new Map<string, number>();
  const agree = (syntax: Syntax, formula: Formula, bound: readonly string[]): boolean => {
    if (syntax.kind === 'integer') return formula.op === 'integer' && formula.value === syntax.value;
    if (syntax.kind === 'name') return syntax.name === BLANK || isNamed(syntax.name, formula, bound);
    if (syntax.op !== formula.op || syntax.args.length !== formula.args.length) return false;
    const names = syntax.kind === 'binder' ? syntax.variables.map(({ name }) => name) : [];
    if (isBinder(formula) && formula.bindings.length !== names.length) return false;
    return syntax.args.every((arg, i) => agree(arg, formula.args[i]!, [...bound, ...names]));
  };
  const isNamed = (name: string, formula: Formula, bound: readonly string[]): boolean => {
    if (bound.includes(name))
      return formula.op === 'bound' && bound.lastIndexOf(name) === bound.length - 1 - formula.index;
    const actual = aliases.get(name)?.name ?? name;
    if (formula.op === 'identifier') return formula.name === actual;
    if (formula.op !== 'bound' || formula.index < bound.length || freeIdentifiers(host).has(actual)) return false;
    const index = formula.index - bound.length;
    if (!outer.has(name) && ![...outer.values()].includes(index)) outer.set(name, index);
    return outer.get(name) === index;
  };
  return agree(written, part, []);
}
