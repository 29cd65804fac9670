// The long soundness run: npm run soundness -- [SEQUENTS] [FIRST_SEED]
import { falseProofs } from '../../test/support/random-sequents.js';

const [count = 20_000, firstSeed = 1_000_000] = process.argv.slice(2).map(Number);
if (!Number.isInteger(count) || !Number.isInteger(firstSeed)) {
  console.error('usage: npm run soundness -- [SEQUENTS] [FIRST_SEED]');
  process.exit(2);
}

// A solver takes long to give up on a false sequent, so it gets a share of them.
const runs = [
  ['native', count],
  ['smt', count / 10],
  ['smt-wide', count / 100],
] as const;
let seed = firstSeed;
for (const [phase, share] of runs) {
  const sequents = Math.ceil(share);
  const { falsified, faults } = await falseProofs(seed, sequents, phase);
  seed += sequents;
  for (const fault of faults) console.log(fault);
  console.log(`${phase}: ${sequents} sequents, ${falsified} falsified, ${faults.length} of those proved or crashed`);
  if (faults.length > 0) process.exitCode = 1;
}
