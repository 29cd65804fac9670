import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linksOf } from '../../../src/builders/obligations/obligation.js';
import { smokeTests } from '../../../src/builders/obligations/smoke.js';
import { checkText, shown } from '../../support/checking.js';

const { components } = checkText(`
  context Empty end
  context C constants c axioms @c c > 0 end
  machine M sees C variables v invariants @v v < c events
    event INITIALISATION then @a v ≔ 0 end
    event guarded where @g v > 5 end
    event free end
    event disabled where @off ⊥ end
  end`);

const testsOf = (name) =>
  smokeTests(components.get(name), components).map(({ name, hypotheses, goal }) => [
    name,
    linksOf(hypotheses).map(({ source }) => source.label),
    shown(goal),
  ]);

test('a context has a test of its axioms, if it has any', () => {
  assert.deepEqual(testsOf('C'), [['axioms', ['c'], '⊥']]);
  assert.deepEqual(testsOf('Empty'), []);
});

test('a machine has one of its invariants, and one for each guarded event that is not disabled on purpose', () => {
  assert.deepEqual(testsOf('M'), [
    ['invariants', ['c', 'v'], '⊥'],
    ['guarded/guards', ['c', 'v', 'g'], '⊥'],
  ]);
});
