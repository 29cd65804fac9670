import { UserError, messageOf } from '../model/user-error.js';
import type { Failure } from './protocol.js';

/** A message that the protocol does not allow. */
export class ProtocolError extends Error {
  constructor(
    message: string,
    readonly code: 'bad-request' | 'unknown-method' = 'bad-request',
  ) {
    super(message);
  }
}

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof ProtocolError) return { code: error.code, message };
  if (error instanceof UserError) return { code: 'refused', message, ...(error.hint && { hint: error.hint }) };
  return { code: error instanceof Error && 'syscall' in error ? 'refused' : 'internal', message };
}

export function errorOf({ code, message, hint }: Failure): Error {
  return code === 'refused' ? new UserError(message, hint) : new Error(message);
}
