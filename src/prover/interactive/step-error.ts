/** A step cannot be taken. The message says why, in the user's terms. */
export class StepError extends Error {}

export function refuse(message: string, hint?: string): never {
  throw new StepError(hint ? `${message}; ${hint}` : message);
}

/** The clock ended the step, so it might succeed another time. */
export class OutOfTime extends StepError {}
