#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';

// Each worker optimises the prover's code for itself. With V8's defaults, that and parallel collection take more
// processor time than a short build's proving. The flags are set before any other code is loaded, because V8 can abort
// if one changes while it is compiling.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=120');
setFlagsFromString('--no-parallel-scavenge');
// Later versions of V8 lack this flag, and would complain of it.
if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=400000');

await import('./run.js');
