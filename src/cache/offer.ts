import { entriesIn, identityOf, type Entry } from './entries.js';
import { makeFrame, readFrames, type Frame } from './frame.js';
import type { Keyring } from './keyring.js';
import { pack } from './packing.js';

export interface Offer {
  /** The whole frames that the shared cache has. */
  readonly shared: readonly Frame[];
  /** A signed frame of the entries that it lacks, if it lacks any. */
  readonly addition: Frame | undefined;
  readonly count: number;
}

/** Works out what to add to a shared cache. An entry that is there without our signature is worth sending with it. */
export function makeOffer(sharedBytes: Uint8Array, entries: readonly Entry[], keyring: Keyring): Offer {
  const shared = readFrames(sharedBytes, keyring.signingOnly);
  const counting = shared.filter(({ trusted }) => trusted || !keyring.hasTeamKey);
  const present = new Set(counting.flatMap(entriesIn).map(identityOf));
  // Nobody else would believe a failure that only its finder has signed.
  const useful = entries.filter(({ kind }) => kind !== 'failure' || keyring.hasTeamKey);
  const lacking = useful.filter((entry) => !present.has(identityOf(entry)));
  const [addition] = lacking.length > 0 ? readFrames(makeFrame(pack(lacking), keyring), keyring) : [];
  return { shared, addition, count: lacking.length };
}
