import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { checkProject, modelFilesIn } from '../../scripts/conformance/project.js';

const fixture = (name) => checkProject(modelFilesIn(fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url))));

for (const name of ['lift', 'library']) {
  test(`the ${name} has no errors and no warnings`, () => {
    const { problems, components } = fixture(name);
    assert.deepEqual(problems, []);
    assert.ok(components.size >= 3);
  });
}

test("the lift shows every kind of Rodin's obligations", () => {
  const kinds = new Set([...fixture('lift').obligations.values()].flat().map(({ kind }) => kind));
  assert.deepEqual(kinds, new Set('WD THM INV FIS GRD MRG SIM EQL VWD FIN NAT VAR WWD WFIS'.split(' ')));
});
