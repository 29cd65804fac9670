import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { UserError } from '../model/user-error.js';

export const SIGNATURE_LENGTH = 16;
const KEY_LENGTH = 32;

/** Secret keys: the team's if there is one, then the user's. The first signs; a signature by either is accepted. */
export class Keyring {
  constructor(private readonly keys: readonly [Uint8Array | string, ...(Uint8Array | string)[]]) {}

  sign(message: Uint8Array): Uint8Array {
    return signature(this.keys[0], message);
  }

  get hasTeamKey(): boolean {
    return this.keys.length > 1;
  }

  /** The signing key alone: what those who share it will accept. */
  get signingOnly(): Keyring {
    return new Keyring([this.keys[0]]);
  }

  accepts(message: Uint8Array, claimed: Uint8Array): boolean {
    return this.keys.some((key) => timingSafeEqual(signature(key, message), claimed));
  }
}

function signature(key: Uint8Array | string, message: Uint8Array): Uint8Array {
  return createHmac('sha256', key).update(message).digest().subarray(0, SIGNATURE_LENGTH);
}

/**
 * The team's key, if the environment has one, and the user's own.
 * That lies outside every project, so that a cache folder from someone else is not believed.
 */
export function userKeyring(): Keyring {
  const teamKey = process.env.RODIN_BUILD_SIGNING_KEY?.trim();
  if (!teamKey) return new Keyring([userKey()]);
  if (teamKey.length < KEY_LENGTH) {
    const message = `RODIN_BUILD_SIGNING_KEY must have at least ${KEY_LENGTH} characters`;
    throw new UserError(message, 'make one with: openssl rand -hex 32');
  }
  return new Keyring([teamKey, userKey()]);
}

/** Where the user's secrets are kept, outside every project. */
export function userStateFolder(): string {
  const parent = process.env.XDG_STATE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.local', 'state');
  return join(parent, 'rodin-build');
}

function userKey(): Uint8Array {
  const fresh = randomBytes(KEY_LENGTH);
  try {
    const key = readOrCreate(join(userStateFolder(), 'key'), fresh);
    return key.length === KEY_LENGTH ? key : fresh;
  } catch {
    // With nowhere to keep a key, each build replays the proofs of the last.
    return fresh;
  }
}

function readOrCreate(file: string, content: Uint8Array): Uint8Array {
  try {
    return readFileSync(file);
  } catch {
    const draft = `${file}.${process.pid}`;
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(draft, content, { mode: 0o600 });
    try {
      // Unlike a rename, a link fails if another build has just made the key.
      linkSync(draft, file);
    } catch {
      // Then that key is the one to use.
    }
    rmSync(draft);
    return readFileSync(file);
  }
}
