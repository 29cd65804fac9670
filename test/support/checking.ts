import assert from 'node:assert/strict';
import { checkProject } from '../../scripts/conformance/project.js';
import { linksOf } from '../../src/builders/obligations/obligation.js';
import { print } from '../../src/formula/printer.js';
import { withoutPrivateGlyphs } from '../../src/formula/private-glyphs.js';

/** Checks the components of one text and generates their obligations. */
export function checkText(text, options?) {
  return checkProject(new Map([['model.eventb', Buffer.from(text)]]), options);
}

export const shown = (formula) => withoutPrivateGlyphs(print(formula));

/**
 * The obligations of a component by name, each as `own hypotheses ⊢ goal`. Axioms and invariants are left out.
 * The model must have no errors.
 */
export function sequentsIn(text, component, options?) {
  const { problems, obligations } = checkText(text, options);
  assert.deepEqual(
    problems.filter(({ severity }) => severity === 'error'),
    [],
  );
  const sequents = obligations.get(component).map(({ name, hypotheses, goal }) => {
    const own = linksOf(hypotheses).filter(({ source }) => source.kind !== 'axiom' && source.kind !== 'invariant');
    return [name, `${own.map(({ predicate }) => shown(predicate)).join(', ')} ⊢ ${shown(goal)}`.trim()];
  });
  return Object.fromEntries(sequents);
}

/** A machine `A` and its refinement `M` over integers, with `x` in both, `y` only in `A`, and `z` only in `M`. */
export function refinement(abstractEvents, events, { invariants = '', variant = '', abstractVariant = '' } = {}) {
  return `
    machine A variables x y invariants @x x ∈ ℤ @y y ∈ ℤ ${abstractVariant} events
      event INITIALISATION then @x x ≔ 0 @y y ≔ 0 end
      ${abstractEvents}
    end
    machine M refines A variables x z invariants @z z ∈ ℤ ${invariants} ${variant} events
      event INITIALISATION then @x x ≔ 0 @z z ≔ 0 end
      ${events}
    end`;
}
