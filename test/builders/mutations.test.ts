import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { checkProject, modelFilesIn } from '../../scripts/conformance/project.js';
import { sequentOf } from '../../src/builders/obligations/obligation.js';
import { freeIdentifiers } from '../../src/formula/identifiers.js';
import { Random } from '../../src/formula/evaluator/random.js';

const ROUNDS = Number(process.env.MUTATION_ROUNDS ?? 150);
const lift = modelFilesIn(fileURLToPath(new URL('../../fixtures/lift', import.meta.url)));
const texts = new Map([...lift].map(([name, bytes]) => [name, bytes.toString()]));
const VALUES = /(?<=(?:identifier|label|target|predicate|assignment|expression)="[^"]*)\b(?<!&)[A-Za-z]\w*/g;
const words = [
  ...new Set([...texts.values()].flatMap((text) => text.match(VALUES))),
  "floor'",
  "calls'",
  'TRUE',
  '∅',
  '',
];

const MUTATIONS = [
  (text, random) => replaceOne(text, /^.*\/>$/gm, () => '', random),
  (text, random) => replaceOne(text, /^.*\/>$/gm, (line) => line + line, random),
  (text, random) => replaceOne(text, VALUES, () => random.pick(words), random),
  (text, random) => replaceOne(text, /extended="\w+"/g, (flag) => `extended="${flag.includes('false')}"`, random),
  (text, random) =>
    text.replaceAll(
      new RegExp(`\\b${random.pick(text.match(VALUES) ?? words)}\\b(?=[^"=<]*[" ])`, 'g'),
      random.pick(words),
    ),
];

function replaceOne(text, pattern, replace, random) {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { index, 0: found } = random.pick(matches);
  return text.slice(0, index) + replace(found) + text.slice(index + found.length);
}

test('however a model is spoilt, checking ends, it is incomplete exactly if it has errors, and a name has one type in a sequent', () => {
  let withErrors = 0;
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = new Random(seed);
    const mutated = new Map(texts);
    for (let count = 0; count <= seed % 3; count++) {
      const name = random.pick([...mutated.keys()]);
      mutated.set(name, random.pick(MUTATIONS)(mutated.get(name), random));
    }
    const files = new Map([...mutated].map(([name, text]) => [name, Buffer.from(text)]));
    const { problems, components, obligations } = checkProject(files, { deadlock: { absolute: true, relative: true } });

    const errors = problems.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) withErrors++;
    else
      assert.ok(
        [...components.values()].every(({ incomplete }) => !incomplete),
        `seed ${seed}`,
      );
    for (const { file } of errors) assert.ok(components.get(file.slice(0, -4)).incomplete, `seed ${seed}`);
    for (const obligation of [...obligations.values()].flat()) {
      const { hypotheses, goal } = sequentOf(obligation);
      const identifiers = [...hypotheses, goal].flatMap((formula) => [...freeIdentifiers(formula).values()]);
      const types = new Map(identifiers.map(({ name, type }) => [name, type]));
      assert.ok(
        identifiers.every(({ name, type }) => types.get(name) === type),
        `seed ${seed}: ${obligation.name}`,
      );
    }
  }
  assert.ok(withErrors > ROUNDS / 3);
});
