import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError, messageOf } from '../model/user-error.js';
import { defineConfig, type Config } from './config.js';
import { validateConfig } from './validation.js';

export const CONFIG_FILE = 'rodin.config.ts';

/** Looks in the folder, then above it as far as the top of its git repository. Outside one, only the folder counts. */
export function findConfigFile(folder: string): string | undefined {
  let nearest: string | undefined;
  for (let current = folder; ; current = dirname(current)) {
    const file = join(current, CONFIG_FILE);
    if (!nearest && existsSync(file)) nearest = file;
    if ((nearest && current === folder) || existsSync(join(current, '.git'))) return nearest;
    if (dirname(current) === current) return undefined;
  }
}

export async function loadConfigFile(file: string): Promise<Config> {
  const { createJiti } = await import('jiti');
  // The import of `defineConfig` has to work where the package is installed globally, too.
  const virtualModules = { 'rodin-build': { defineConfig } };
  const loader = createJiti(file, { moduleCache: false, interopDefault: false, virtualModules });
  try {
    return validateConfig((await loader.import<{ default?: unknown }>(file)).default);
  } catch (error) {
    const hint = error instanceof UserError ? error.hint : undefined;
    throw new UserError(`${file}: ${messageOf(error).split('\nRequire stack')[0]!.trim()}`, hint);
  }
}
