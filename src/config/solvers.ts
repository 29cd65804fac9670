import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { UserError } from '../model/user-error.js';

/** Says once, before any proving, what each attempt would otherwise fail on. */
export function requireSolvers(solvers: readonly string[]): void {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const isOnPath = (name: string): boolean => folders.some((folder) => existsSync(join(folder, name)));
  const missing = solvers.find((solver) => !isOnPath(solver) && !isOnPath(`${solver}.exe`));
  if (missing) throw new UserError(`the setting solvers names ${missing}, which is not on the PATH`);
}
