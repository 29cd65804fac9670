import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { workTreeSource } from '../git/work-tree.js';
import type { FileSource } from '../model/file-source.js';
import { UserError } from '../model/user-error.js';
import { findConfigFile, loadConfigFile } from './config-file.js';
import type { Config } from './config.js';
import { validateConfig } from './validation.js';

export const CACHE_FOLDER = '.rodin-build';

/** The configuration with its defaults filled in. `cacheDir` is absolute. */
export type Settings = Config & Required<Omit<Config, 'projects' | 'remote'>>;

/** What a `PATH` on the command line stands for. */
export interface Workspace {
  /** The absolute path of the folder or zip. The paths in a build's result are relative to it. */
  readonly root: string;
  readonly isZip: boolean;
  readonly source: FileSource;
  readonly settings: Settings;
  readonly configFile: string | undefined;
}

/** `overrides` win over the configuration file; their `cacheDir` is relative to the working directory. */
export async function openWorkspace(path: string, overrides: Config = {}): Promise<Workspace> {
  const root = resolve(path);
  const status = statSync(root, { throwIfNoEntry: false });
  if (!status) throw new UserError(`${path} does not exist`);
  const isZip = !status.isDirectory();
  if (isZip && !/\.zip$/i.test(root)) {
    throw new UserError(`${path} is neither a folder nor a zip`, `give the folder of the project: ${dirname(path)}`);
  }
  const folder = isZip ? dirname(root) : root;
  const configFile = findConfigFile(folder);
  const settings: Settings = {
    jobs: availableParallelism(),
    effort: 'default',
    solvers: [],
    rodinProofs: true,
    deadlock: {},
    gate: {},
    cacheDir: join(folder, CACHE_FOLDER),
    cacheSize: 256,
    ...(configFile && (await settingsOfFile(configFile, root))),
    ...anchored(validateConfig(overrides), '.'),
  };
  return { root, isZip, source: isZip ? await openZip(root) : workTreeSource(root), settings, configFile };
}

async function settingsOfFile(file: string, root: string): Promise<Config> {
  const { projects, ...others } = anchored(await loadConfigFile(file), dirname(file));
  // Someone who names a folder below the configuration has chosen the projects already.
  return dirname(file) === root ? { ...others, projects } : others;
}

function anchored(config: Config, folder: string): Config {
  const given: Config = Object.fromEntries(Object.entries(config).filter(([, value]) => value !== undefined));
  return given.cacheDir === undefined ? given : { ...given, cacheDir: resolve(folder, given.cacheDir) };
}

async function openZip(file: string): Promise<FileSource> {
  const { zipSource } = await import('../model/zip-source.js');
  return zipSource(await workTreeSource(dirname(file)).read(basename(file)));
}
