import assert from 'node:assert/strict';
import { test } from 'node:test';
import { memorySource, testEngine } from '../support/project.js';
import { TANK, edited } from '../support/tank.js';

test('contradictions', async (t) => {
  const engine = await testEngine(t);
  const warnings = async (files, smoke) =>
    (await engine.build(memorySource(files), { smoke })).problems.map(({ code, message }) => `${code}: ${message}`);

  await t.test('a sound model has none', async () => assert.deepEqual(await warnings(TANK, true), []));

  await t.test('a proof that rests on contradictory axioms reveals them', async () => {
    const files = {
      'c.eventb': 'context c constants p q axioms @yes p = 1 @typed q ∈ ℤ @no p ≠ 1 theorem @t q = 7 end',
    };
    assert.deepEqual(await warnings(files, false), ['contradictory-axioms: c/yes, c/no contradict each other']);
  });

  await t.test('the search finds axioms that no proof uses, and says so once', async () => {
    const files = edited(TANK, 'limits.eventb', 'cap\naxioms', 'cap p\naxioms @low p < 1 @high p > 1');
    assert.deepEqual(await warnings(files, true), [
      'contradictory-axioms: limits/low, limits/high contradict each other',
    ]);
  });

  await t.test('the search finds a guard that the invariants rule out', async () => {
    const files = edited(
      TANK,
      'valve.eventb',
      '  event open',
      '  event spill where @over level > cap end\n  event open',
    );
    assert.deepEqual(await warnings(files, false), []);
    const [warning, ...others] = await warnings(files, true);
    assert.match(
      warning,
      /^impossible-event: event spill can never happen: .*tank\/cap, valve\/spill\/over contradict/,
    );
    assert.deepEqual(others, []);
  });
});
