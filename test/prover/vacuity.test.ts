import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attemptProof } from '../../src/prover/prove.js';
import { sequent } from '../support/formulas.js';

async function proofOf(hypotheses, goal) {
  const verdict = await attemptProof(sequent(hypotheses, goal), 'smt', { solvers: [] });
  assert.equal(verdict.status, 'proved');
  return verdict.proof;
}

test('a proof from contradictory hypotheses is vacuous, and names only the culprits', async () => {
  const { vacuous, used } = await proofOf(['n > 5', 'm ∈ ℕ', 'n < 3'], 'n = m');
  assert.deepEqual({ vacuous, used }, { vacuous: true, used: [0, 2] });
});

test('so is one that takes the solver', async () => {
  const { vacuous, used } = await proofOf(['m ∈ ℕ', 'n ∗ n < 0'], 'n ∗ n ∗ n = m');
  assert.deepEqual({ vacuous, used }, { vacuous: true, used: [1] });
});

test('an impossible case of a split is not vacuity', async () => {
  assert.equal((await proofOf(['n = 1 ∨ n = 2', 'n > 1'], 'n = 2')).vacuous, false);
});

test("nor is a contradiction with the goal's own antecedent", async () => {
  assert.equal((await proofOf(['n > 5'], 'n < 3 ⇒ n = 0')).vacuous, false);
  assert.equal((await proofOf(['n > 5'], 'n ∗ n < n ⇒ n = 0')).vacuous, false);
});
