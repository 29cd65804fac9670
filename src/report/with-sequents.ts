import type { Engine } from '../graph/engine.js';
import type { BuildOptions } from '../graph/options.js';
import type { BuildResult } from '../graph/result.js';
import type { FileSource } from '../model/file-source.js';
import type { PrintedSequent } from './json.js';

/** Builds, and prints the sequents too if they are wanted. Without them an idle build is much quicker. */
export async function buildWithSequents(
  engine: Engine,
  source: FileSource,
  options: BuildOptions,
  wanted = false,
): Promise<{ result: BuildResult; sequents?: PrintedSequent[][] }> {
  if (!wanted) return { result: await engine.build(source, options) };
  const build = await engine.inspect(source, options);
  const { printSequents } = await import('./sequents.js');
  return { result: build.result, sequents: printSequents(build) };
}
