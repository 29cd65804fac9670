// Compares what we take over from Rodin's saved proofs with the statuses that Rodin saved beside them.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { derive } from '../src/authoring/obligation-changes.js';
import { rodinVerdicts } from '../src/builders/rodin-proofs.js';
import { trimmedName } from '../src/model/rodin/output-file.js';
import { readStatusFile } from '../src/model/rodin/status-file.js';
import { corpusProjects, rodinProjectAt } from './corpus.js';

const [corpus] = process.argv.slice(2);
if (corpus === undefined) throw new Error('usage: npm run rodin-proofs -- CORPUS');

const tally = () => ({ 'closed in Rodin': 0, recovered: 0, 'not closed in Rodin': 0, 'taken all the same': 0 });
const totals = { 'with a .bpr': tally(), 'without one': tally() };
for (const folder of corpusProjects(corpus)) {
  for (const [component, { obligations }] of derive(await rodinProjectAt(folder))) {
    const read = (extension: string): Uint8Array | undefined => {
      const file = join(folder, `${component}.${extension}`);
      return existsSync(file) ? readFileSync(file) : undefined;
    };
    const statuses = readStatusFile(read('bps') ?? new Uint8Array());
    const closed = statuses.ok ? statuses.value.filter(({ confidence, broken }) => confidence > 100 && !broken) : [];
    const closedNames = new Set(closed.map(({ name }) => trimmedName(name)));
    const { verdicts } = rodinVerdicts(obligations, read);
    const row = totals[read('bpr') ? 'with a .bpr' : 'without one'];
    for (const { name } of obligations) {
      const isClosed = closedNames.has(name);
      row[isClosed ? 'closed in Rodin' : 'not closed in Rodin']++;
      if (verdicts.has(name)) row[isClosed ? 'recovered' : 'taken all the same']++;
      if (verdicts.has(name) !== isClosed)
        console.log(`${isClosed ? 'missed' : 'taken'} ${basename(folder)} ${component}/${name}`);
    }
  }
}
console.table(totals);
