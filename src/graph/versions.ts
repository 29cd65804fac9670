import { readFileSync } from 'node:fs';

interface Versions {
  /** The version of the package. */
  readonly release: string;
  /** A digest of all the source. */
  readonly build: string;
  /** A digest of the source that proofs depend on, and of the solver's version. */
  readonly prover: string;
}

export const VERSIONS = JSON.parse(
  readFileSync(new URL(import.meta.resolve('#dist/versions.json')), 'utf8'),
) as Versions;
