import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkText, refinement, sequentsIn } from '../../support/checking.js';
import { sequentOf } from '../../../src/builders/obligations/obligation.js';

const BOTH = { deadlock: { absolute: true, relative: true } };
const model = refinement(
  'event e any p where @g p > y end',
  `event e refines e any p q where @q q ∈ ℕ @g p > z + q theorem @t p > y end
   event f where @g x = 0 @h z = 0 end`,
);
const names = (deadlock, component) =>
  Object.keys(sequentsIn(model, component, { deadlock })).filter((name) => name.endsWith('DLF'));

test('each form is there only when asked for, and the relative one only in a refinement', () => {
  assert.deepEqual(names({ absolute: false, relative: false }, 'M'), []);
  assert.deepEqual(names({ absolute: true, relative: false }, 'M'), ['DLF']);
  assert.deepEqual(names({ absolute: false, relative: true }, 'M'), ['relative/DLF']);
  assert.deepEqual(names(BOTH.deadlock, 'A'), ['DLF']);
});

test('parameters are quantified, and theorems and the initialisation left out', () => {
  const enabled = '(∃p,q·q ∈ ℕ ∧ p > z + q) ∨ (x = 0 ∧ z = 0)';
  const sequents = sequentsIn(model, 'M', BOTH);
  assert.equal(sequents.DLF, `⊢ ${enabled}`);
  assert.equal(sequents['relative/DLF'], `⊢ (∃p·p > y) ⇒ ${enabled}`);
});

test('all invariants are assumed', () => {
  assert.equal(sequentOf(checkText(model, BOTH).obligations.get('M').at(-1)).hypotheses.length, 3);
});

test('a machine with no events is stuck, and one with an unguarded event never is', () => {
  assert.equal(sequentsIn(refinement('', ''), 'M', BOTH).DLF, '⊢ ⊥');
  assert.equal(sequentsIn(refinement('', 'event e end'), 'M', BOTH).DLF, '⊢ ⊤');
});
