// The library. Whatever is exported here keeps working in every later release.
import type { Config } from './config/config.js';
import type { BuildReport } from './report/json.js';

export { defineConfig, type Config } from './config/config.js';
export type { BuildReport, ComponentReport, ObligationReport, ProblemReport } from './report/json.js';

export interface BuildRequest extends Config {
  /** `false` stops after generating the obligations. */
  readonly prove?: boolean;
  /** Adds the goal and the hypotheses of each obligation. */
  readonly sequents?: boolean;
  /** Names or globs of components, or of obligations as `COMPONENT/OBLIGATION`. */
  readonly only?: readonly string[];
  readonly signal?: AbortSignal;
}

/**
 * Builds a project folder, a folder of projects or a Rodin zip, and gives what `rodin-build build --json` prints.
 * Settings in the request win over `rodin.config.ts`. It rejects where the command would exit with 2.
 */
export async function build(path: string, request: BuildRequest = {}): Promise<BuildReport> {
  // A configuration file that imports `defineConfig` should not have to load the engine.
  const [{ openWorkspace }, { Engine }, { jsonReport }, { buildWithSequents }] = await Promise.all([
    import('./config/workspace.js'),
    import('./graph/engine.js'),
    import('./report/json.js'),
    import('./report/with-sequents.js'),
  ]);
  const { prove = true, sequents: wantsSequents, only, signal, ...overrides } = request;
  const { settings, source } = await openWorkspace(path, overrides);
  const engine = new Engine(settings);
  try {
    const options = { upTo: prove ? 'prove' : 'generate', only, signal } as const;
    const { result, sequents } = await buildWithSequents(engine, source, options, wantsSequents);
    return jsonReport(result, { sequents });
  } finally {
    await engine.close();
  }
}
