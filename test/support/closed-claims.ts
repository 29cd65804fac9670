import { emptySet, make } from '../../src/formula/construct.js';
import { integer, isPredicate } from '../../src/formula/formula.js';
import { BOOLEAN, INTEGER, pairType, setType } from '../../src/formula/type.js';
import { FormulaGenerator } from './random-formulas.js';
import { Random } from './random-values.js';

/** Writes a small value wherever an identifier would stand, and keeps to types without carrier sets. */
class ClosedGenerator extends FormulaGenerator {
  types = [INTEGER, INTEGER, BOOLEAN, pairType(INTEGER, BOOLEAN), setType(INTEGER)];

  type() {
    return this.random.pick(this.types);
  }

  identifier(type) {
    const { random } = this;
    if (type === INTEGER) return integer(random.below(5) - 1);
    if (type === BOOLEAN) return make(random.pick(['TRUE', 'FALSE']));
    if (type.kind === 'pair') return make('maplet', this.identifier(type.left), this.identifier(type.right));
    const members = Array.from({ length: random.below(4) }, () => this.identifier(type.element));
    return members.length > 0 ? make('extension', ...members) : emptySet(type.element);
  }
}

/** A random predicate without identifiers, whose truth depends on a use of the operator. */
export function closedClaim(op, seed) {
  const generator = new ClosedGenerator(new Random(seed));
  const subject = generator.rootedAt(op, 2);
  if (isPredicate(subject)) return subject;
  const { type } = subject;
  if (type.kind === 'set' && generator.random.chance(0.7))
    return make('in', generator.identifier(type.element), subject);
  return make(type === INTEGER ? 'lessEqual' : 'equal', subject, generator.identifier(type));
}
