import { hash } from 'node:crypto';

/** 132 bits of SHA-256, safe in a URL. */
export function digestOfData(data: string | Uint8Array): string {
  return hash('sha256', data, 'base64url').slice(0, 22);
}

/** The digest of a value that JSON can hold. */
export function digestOfJson(value: unknown): string {
  return digestOfData(JSON.stringify(value));
}
