import { chooseDefinitions } from '../../model/definitions.js';
import type { ModelFile } from '../../model/model-file.js';
import { separateNamesakes } from '../../model/namesakes.js';
import { toProblem, type Problem } from '../../model/problem.js';
import type { ProjectFiles } from '../../model/projects.js';
import { readModelFile } from '../../model/read-file.js';
import { markTheoryUse } from '../../model/theory-use.js';
import type { ComponentSource } from '../nodes/component-node.js';
import type { Inputs } from '../inputs.js';
import { linkComponents } from './linking.js';
import type { Targets } from './targets.js';

interface ReadProject {
  /** Each after its dependencies. */
  readonly components: readonly { readonly source: ComponentSource; readonly dependencies: readonly string[] }[];
  readonly problems: readonly Problem[];
}

export async function readStep(
  targets: Targets,
  inputs: Inputs,
  project: ProjectFiles,
  onNewFile: () => void,
): Promise<ReadProject> {
  const files = new Map<string, { path: string; file: ModelFile; digest: string }>();
  const problems: Problem[] = [];
  for (const path of project.modelFiles) {
    const { bytes, digest, failure } = await inputs.read(path);
    if (!bytes) problems.push(fileProblem(path, 'error', 'unreadable-file', `the file cannot be read: ${failure}`));
    else
      files.set(path, {
        path,
        digest,
        file: targets.obtain('read', { path, digest }, () => {
          onNewFile();
          return readModelFile(path, bytes);
        }),
      });
  }
  for (const entry of separateNamesakes([...files.values()])) files.set(entry.path, entry);
  const chosen = chooseDefinitions([...files.values()]);
  const readIfThere = async (path: string): Promise<Uint8Array | undefined> =>
    inputs.has(path) ? (await inputs.read(path)).bytes : undefined;
  const { definitions, problems: theories } = await markTheoryUse(chosen.definitions, [...files.values()], readIfThere);
  const pathOf = new Map(definitions.map(({ component, path }) => [component, path]));

  const components = linkComponents([...pathOf.keys()]).map(({ component, links, dependencies, findings }) => {
    const { path, digest, file } = files.get(pathOf.get(component)!)!;
    const { lineStarts } = file;
    problems.push(...findings.map((finding) => toProblem(path, lineStarts, finding)));
    const place = { project: project.root, file: path, fileDigest: digest, lineStarts };
    return { source: { ...place, model: component, links, hasFaultyLink: findings.length > 0 }, dependencies };
  });
  return {
    components,
    problems: [
      ...[...files.values()].flatMap(({ file }) => file.problems),
      ...chosen.problems,
      ...theories,
      ...problems,
    ],
  };
}

/** A problem with a file as a whole. */
export function fileProblem(file: string, severity: Problem['severity'], code: string, message: string): Problem {
  return toProblem(file, [0], { severity, code, message, start: 0, end: 0 });
}
