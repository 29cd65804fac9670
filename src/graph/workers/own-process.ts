import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'rodin-build owns the process';

/** V8's flags hold for a whole process, so workers set them only under our command, never in a program that calls us. */
export function claimProcess(): void {
  setEnvironmentData(KEY, true);
}

export function ownsProcess(): boolean {
  return getEnvironmentData(KEY) === true;
}
