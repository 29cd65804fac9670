import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compareObligations } from '../../scripts/conformance/compare.js';
import { checkText } from '../support/checking.js';

const obligations = checkText(
  'context C constants c axioms @a c > 0 @b c < 9 theorem @t ∀x·x > c ⇒ x + c + 1 > 0 end',
).obligations.get('C');

function differences({ name = 't/THM', predicates = ['c<9', 'c>0'], goal = '∀y⦂ℤ·y>c⇒y+(c+1)>0' }) {
  const hypotheses = { name: 'SEQHYP', parent: undefined, types: new Map([['c', 'ℤ']]), predicates };
  return compareObligations(obligations, [{ name, hypotheses, goal }]).map(({ kind, theirs, ours }) => [
    kind,
    theirs,
    ours,
  ]);
}

test('bound names, annotations, brackets and the order of hypotheses make no difference', () => {
  assert.deepEqual(differences({}), []);
});

test('another name is both missing and extra', () => {
  assert.deepEqual(
    differences({ name: 'u/THM' }).map(([kind]) => kind),
    ['missing', 'extra'],
  );
});

test('another goal differs, and so does one that cannot be read', () => {
  for (const goal of ['∀y·y>c⇒c+y+1>0', 'c >']) assert.equal(differences({ goal })[0][0], 'goal');
});

test('hypotheses differ in both directions', () => {
  assert.deepEqual(differences({ predicates: ['c>0', 'c<8'] }), [['hypotheses', ['c < 8'], ['c < 9']]]);
});
