import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { subscriber, testDaemon } from '../support/daemon.js';
import { writeFiles } from '../support/project.js';
import { SHELF } from '../support/shelf.js';
import { edited } from '../support/tank.js';

const [BOTH, SMALL] = ['both/THM', 'small/THM'];

/** A client's hold on one proof. `act` and `open` give the state that follows. */
async function proofOf(client, name) {
  const target = { component: 'shelf', name };
  const proof = {
    state: undefined,
    open: async () => (proof.state = await client.request('prove', target)),
    act: async (action, more = {}) =>
      (proof.state = await client.request('proofAction', {
        ...target,
        revision: proof.state.revision,
        action,
        ...more,
      })),
    step: (text) => proof.act('step', { text }),
  };
  await proof.open();
  return proof;
}

async function shelf(t) {
  const { folder, client } = await testDaemon(t, SHELF);
  const file = join(folder, 'shelf.proofs');
  const rebuild = (files = {}) => (writeFiles(folder, files), client.request('status', {}));
  const obligation = (name) => client.request('obligation', { component: 'shelf', name });
  return { folder, client, file, rebuild, obligation, saved: () => readFileSync(file, 'utf8') };
}

test('a proof is made, saved and confirmed by the next build', async (t) => {
  const { client, obligation, saved } = await shelf(t);
  const proof = await proofOf(client, SMALL);
  assert.deepEqual(
    [proof.state.status, proof.state.isModified, proof.state.goal.text],
    ['pending', false, 'size(b) ≤ limit'],
  );

  const { found } = await proof.act('search', { text: 'size(b) <= limit' });
  assert.deepEqual(
    found.map(({ label }) => label),
    ['@fits'],
  );
  assert.deepEqual((await proof.step(`select ${found[0].reference}`)).found, []);
  await assert.rejects(proof.step('instantiate @fits with 3'), { name: 'UserError', message: /ℤ/ });
  await assert.rejects(proof.act('goTo', { node: 99 }), /there is no node 99/);
  await proof.step('instantiate @fits with b');
  assert.equal((await proof.step('auto')).status, 'proved');
  assert.equal((await proof.act('undo')).status, 'pending');
  assert.equal((await proof.step('review it looks right')).status, 'reviewed');
  await proof.act('save');
  await proof.act('nextReviewed');
  await proof.act('prune');
  assert.ok((await proof.step('auto')).isModified);

  const { news, isModified } = await proof.act('save');
  assert.deepEqual([news, isModified], ['Saved in shelf.proofs.', false]);
  assert.match(saved(), /instantiate @fits with b/);
  assert.doesNotMatch(saved(), /review/);
  assert.equal((await obligation(SMALL)).by, 'script');
  const after = await proof.open();
  assert.deepEqual([after.news, after.warning, after.canUndo], [undefined, undefined, true]);
});

test('unsaved steps outlast other proofs, builds, and changes to their obligation', async (t) => {
  const { client, rebuild, file } = await shelf(t);
  const proof = await proofOf(client, SMALL);
  const { steps, revision } = await proof.step('have limit > 0');
  await proofOf(client, BOTH);
  await rebuild(edited(SHELF, 'shelf.eventb', 'axioms', '// a remark\naxioms'));
  assert.deepEqual([(await proof.open()).revision, proof.state.steps, proof.state.news], [revision, steps, undefined]);

  await rebuild(edited(SHELF, 'shelf.eventb', '@small ∀b·b ∈ lent ⇒ size(b) ≤ limit', '@small ∀'));
  assert.match((await proof.open()).warning, /no longer has this obligation/);
  await rebuild(edited(SHELF, 'shelf.eventb', '@small ∀b·b ∈ lent ⇒ size(b) ≤ limit', '@small limit = 40'));
  assert.match((await proof.open()).news, /The obligation has changed/);
  await assert.rejects(proof.act('prune', { revision }), /loaded again meanwhile/);

  await rebuild(SHELF);
  await proof.open();
  assert.deepEqual([proof.state.steps, proof.state.isModified, proof.state.warning], [steps, true, undefined]);
  assert.ok(proof.state.nodes.some(({ step }) => step === 'have limit > 0'));
  assert.doesNotMatch((await proof.act('revert')).steps, /have/);
  assert.ok(!existsSync(file));
});

test('a proof that someone else has saved meanwhile is kept, and both are told', async (t) => {
  const { folder, client, saved, obligation } = await shelf(t);
  const mine = await proofOf(client, SMALL);
  const theirs = await proofOf((await subscriber(t, folder)).client, SMALL);
  await mine.step('have limit > 1');
  await theirs.step('have limit > 2');
  await theirs.act('save');
  await obligation(SMALL);

  assert.match((await mine.open()).warning, /changed on disk/);
  const { news, warning } = await mine.act('save');
  assert.match(news, /had changed meanwhile, and is kept as small\/THM./);
  assert.equal(warning, undefined);
  assert.match(saved(), /limit > 1/);
  assert.match(saved(), /limit > 2/);
  assert.match((await theirs.open()).news, /saved proof has changed/);
  assert.match(theirs.state.steps, /limit > 1/);
});

test('what is copied in one proof can be pasted in another, and the post-tactic can be switched off', async (t) => {
  const { client } = await shelf(t);
  const [from, to] = [await proofOf(client, SMALL), await proofOf(client, BOTH)];
  await assert.rejects(to.act('paste'), /nothing has been copied/);
  assert.equal((await from.act('togglePostTactic')).postTactic, false);
  const { current: node } = from.state;
  assert.doesNotMatch((await from.step('cases limit > 7')).steps, /cases.*tidy/s);
  await from.act('goTo', { node });
  await from.act('copy');
  assert.match((await to.act('paste')).steps, /cases limit > 7/);
});

test('a slow step holds up nobody, and stopping it loses nothing', async (t) => {
  const { client, folder } = await shelf(t);
  const proof = await proofOf(client, SMALL);
  await proof.step('have ∀x,y,z·x > 0 ∧ y > 0 ∧ z > 0 ⇒ x∗x∗x + y∗y∗y ≠ z∗z∗z');
  const { steps, current } = proof.state;
  const slow = assert.rejects(proof.step('auto thorough'), /stopped/);
  const other = (await subscriber(t, folder)).client;
  assert.equal((await other.request('status', {})).components.length, 1);
  await client.request('interrupt', {});
  await slow;
  await proof.open();
  assert.deepEqual([proof.state.steps, proof.state.current, proof.state.isModified], [steps, current, true]);
});

test('requests that make no sense are refused, and the thread ends with the connection', async (t) => {
  const { client } = await shelf(t);
  const target = { component: 'shelf', name: SMALL };
  await assert.rejects(client.request('prove', { ...target, name: 'smal/THM' }), /has no obligation/);
  await assert.rejects(client.request('prove', { name: SMALL }), /component must be a string/);
  await assert.rejects(client.request('proofAction', { ...target, action: 'undo' }), /no proof of .* is open/);
  for (const action of ['step', 'goTo', 'constructor', 7]) {
    await assert.rejects(client.request('proofAction', { ...target, action }), /the action is unknown, or lacks/);
  }
  assert.equal(await client.request('interrupt', {}), null);

  const [[thread]] = await Promise.all([once(process, 'worker'), client.request('prove', target)]);
  client.close();
  await once(thread, 'exit');
});
