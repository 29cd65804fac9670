import { entriesIn, identityOf, type Entry } from './entries.js';
import { joinLatest, makeFrame, readFrames } from './frame.js';
import type { Keyring } from './keyring.js';
import { pack } from './packing.js';

/** A shared cache drops its oldest frames beyond this. A build that still needs their proofs sends them again. */
const SHARED_BYTES = 16 * 2 ** 20;

export interface Offer {
  /** How many of the entries the shared cache lacks. */
  readonly count: number;
  /** Its contents with those added, if there are any. */
  readonly merged: Uint8Array | undefined;
}

/** Works out what to add to a shared cache. An entry that is there without our signature is worth sending with it. */
export function makeOffer(sharedBytes: Uint8Array, entries: readonly Entry[], keyring: Keyring): Offer {
  const shared = readFrames(sharedBytes, keyring.signingOnly);
  const counting = shared.filter(({ trusted }) => trusted || !keyring.hasTeamKey);
  const present = new Set(counting.flatMap(entriesIn).map(identityOf));
  // Nobody else would believe a failure that only its finder has signed.
  const useful = entries.filter(({ kind }) => kind !== 'failure' || keyring.hasTeamKey);
  const lacking = useful.filter((entry) => !present.has(identityOf(entry)));
  if (lacking.length === 0) return { count: 0, merged: undefined };
  const addition = makeFrame(pack(lacking), keyring);
  return {
    count: lacking.length,
    merged: Buffer.concat([joinLatest(shared, SHARED_BYTES - addition.length), addition]),
  };
}
