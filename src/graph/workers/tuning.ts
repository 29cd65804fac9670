import { setFlagsFromString } from 'node:v8';

/**
 * Each worker optimises the prover's code for itself. With V8's defaults, that and parallel collection take more
 * processor time than a short build's proving, and take it from the other workers.
 */
export function tuneCompiler(): void {
  setFlagsFromString('--max-inlined-bytecode-size=60');
  setFlagsFromString('--no-parallel-scavenge');
  // Later versions of V8 lack this flag, and would complain of it.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=400000');
}
