import { make, wholeSet } from '../../src/formula/construct.js';
import { identifier, integer, operation } from '../../src/formula/formula.js';
import { OPERATORS, OPERATOR_NAMES, isComposition, isGeneric } from '../../src/formula/operators.js';
import { fillType, matchType, operandPattern } from '../../src/formula/signature.js';
import { bind } from '../../src/formula/substitution.js';
import { INTEGER, PREDICATE, setType } from '../../src/formula/type.js';
import { randomType } from './random-values.js';

/** Makes well-typed formulas over all operators. The formulas of one generator share their free identifiers. */
export class FormulaGenerator {
  identifiers = new Map();
  bound = [];
  /** Types are reused, so that the parts of a formula have something to do with each other. */
  types;

  constructor(readonly random) {
    this.types = [randomType(random, 0), randomType(random, 1), randomType(random, 1)];
  }

  type() {
    return this.random.chance(0.9) ? this.random.pick(this.types) : randomType(this.random, 1);
  }

  predicate(depth = 3) {
    return this.formula(PREDICATE, depth);
  }

  /** An expression of the type, or a predicate for `PREDICATE`. */
  formula(type, depth = 3) {
    const { random } = this;
    if (type !== PREDICATE && (depth <= 0 || random.chance(0.25))) return this.leaf(type);
    const fitting = OPERATOR_NAMES.filter((op) => {
      const { result, operands } = OPERATORS[op].signature;
      if (!matchType(result, type, [])) return false;
      if (operands.length === 0) return random.chance(0.3);
      return depth > 0 || operands[0].type !== PREDICATE;
    });
    // Eleven arrows would crowd out the other operators of their type.
    const op = random.pick(
      fitting.filter((op) => OPERATORS[op].precedence !== OPERATORS.relations.precedence || random.chance(0.4)),
    );
    return this.application(op, type, depth);
  }

  /** A formula with the given operator at its root. */
  rootedAt(op, depth = 2) {
    const variables = [this.type(), this.type(), this.type(), this.type()];
    return this.application(op, fillType(OPERATORS[op].signature.result, variables), depth);
  }

  identifier(type) {
    const key = `${type.key} ${this.random.below(2)}`;
    if (!this.identifiers.has(key)) this.identifiers.set(key, identifier(`v${this.identifiers.size}`, type));
    return this.identifiers.get(key);
  }

  leaf(type) {
    const { random } = this;
    const bound = this.bound.filter((variable) => variable.type === type);
    if (bound.length > 0 && random.chance(0.7)) return random.pick(bound);
    if (type === INTEGER && random.chance(0.4)) return integer(random.pick([-2, -1, 0, 0, 1, 1, 2, 3]));
    if (type.kind === 'set' && random.chance(0.12))
      return random.chance(0.5) ? wholeSet(type.element) : operation('empty', [], type);
    return this.identifier(type);
  }

  application(op, type, depth) {
    const { random } = this;
    const { signature, notation } = OPERATORS[op];
    const variables = [];
    matchType(signature.result, type, variables);
    for (let i = 0; i < 4; i++) variables[i] ??= this.type();
    const count =
      signature.operands.length +
      (signature.variadic && !isComposition(op)
        ? random.pick(signature.operands.length > 1 ? [0, 0, 0, 1] : [0, 1, 1, 2])
        : 0);
    const operands = () =>
      Array.from({ length: count }, (_, i) =>
        this.formula(fillType(operandPattern(signature, i), variables), depth - 1),
      );
    if (notation === 'binder') return this.binder(op, operands, variables[0], depth);
    const args = operands();
    if (isComposition(op) && random.chance(0.2)) {
      const middle = variables[1];
      args.splice(1, 0, this.formula(fillType(OPERATORS.id.signature.result, [middle]), depth - 1));
    }
    return operation(op, args, isGeneric(op) ? type : undefined);
  }

  binder(op, operands, memberType, depth) {
    const { random } = this;
    const variable = (type, i) => identifier(`x${this.bound.length + i}`, type);
    const variables = [
      op === 'comprehension' && random.chance(0.6) ? memberType : this.type(),
      ...(random.chance(0.25) ? [this.type()] : []),
    ].map(variable);
    const ranges = variables
      .filter(() => random.chance(0.7))
      .map((each) => make('in', each, this.formula(setType(each.type), depth - 2)));
    this.bound.push(...variables);
    const [body, ...rest] = operands();
    this.bound.length -= variables.length;
    const guarded = ranges.reduceRight((inner, range) => make(op === 'forall' ? 'implies' : 'and', range, inner), body);
    return bind(
      op,
      variables,
      [guarded, ...rest],
      rest.length > 0 ? random.pick(['explicit', 'implicit', 'lambda']) : undefined,
    );
  }
}
