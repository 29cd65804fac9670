// The kernel's logic gives every partial operator some value outside its domain, so its rules must hold there too.
import { make } from '../../src/formula/construct.js';
import { withBudget } from '../../src/formula/evaluator/budget.js';
import { evaluate } from '../../src/formula/evaluator/evaluate.js';
import { printValue } from '../../src/formula/evaluator/print-value.js';
import { isPartial } from '../../src/formula/evaluator/scope.js';
import { listed } from '../../src/formula/evaluator/value.js';
import { identifier, isBinder, withArgs } from '../../src/formula/formula.js';
import { randomValue } from './random-values.js';

const STEPS = 3000;

/** Evaluates a formula with random values for its undefined terms, the same for the same operands. */
export function evaluateCompleted(formula, { carriers, values }, random) {
  const interpretation = { carriers, values: new Map(values) };
  const valueOf = (term) => evaluate(term, interpretation, STEPS);
  const chosen = new Map();

  const complete = (written) => {
    const term = withArgs(written, written.args.map(complete));
    if (term.reach > 0 || isBinder(term) || !isPartial(term) || valueOf(term) !== 'ill-defined') return term;
    const operands = term.op === 'apply' ? [make('image', term.args[0], make('extension', term.args[1]))] : term.args;
    const known = operands.map(valueOf);
    if (known.some((value) => typeof value === 'string')) return term;
    const choice = withBudget(STEPS, () => {
      const key = `${term.op} ${operands[0].type.key} ${known.map((value, i) => printValue(value, operands[i].type))}`;
      const images = term.op === 'apply' ? listed(known[0]).members() : [];
      if (!chosen.has(key)) {
        const name = `undefined${chosen.size}`;
        interpretation.values.set(
          name,
          images.length > 0 ? random.pick(images) : randomValue(random, term.type, carriers),
        );
        chosen.set(key, identifier(name, term.type));
      }
      return chosen.get(key);
    });
    return typeof choice === 'string' ? term : choice;
  };
  return valueOf(complete(formula));
}
