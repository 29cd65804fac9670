import { digestOfJson } from '../../formula/data-digest.js';
import { rodinPlacesOf, splitPath } from '../../model/file-names.js';
import type { Problem } from '../../model/problem.js';
import type { ComponentNode } from '../nodes/component-node.js';
import type { Inputs } from '../inputs.js';
import { fileProblem } from './read.js';
import type { Targets } from './targets.js';

/** Closes what our prover left open and Rodin's files vouch for. Those files are large, so only then are they read. */
export async function rodinStep(targets: Targets, inputs: Inputs, component: ComponentNode): Promise<Problem[]> {
  const open = component.obligations.filter(({ isOpen }) => isOpen);
  const paths = open.length > 0 ? savedFilesOf(inputs, component) : [];
  if (paths.length === 0) return [];

  const contents = new Map<string, Uint8Array>();
  const digests: Record<string, string> = {};
  for (const path of paths) {
    const { extension } = splitPath(path);
    const { bytes, digest, failure } = await inputs.read(path);
    if (!bytes) return [fileProblem(path, 'warning', 'unreadable-file', `Rodin's proofs cannot be read: ${failure}`)];
    contents.set(extension, bytes);
    digests[extension] = digest;
  }
  const { rodinVerdicts } = await import('../../builders/rodin-proofs.js');
  const obligations = digestOfJson([open[0]!.set.pack.key, open.map(({ index }) => index)]);
  const { verdicts, findings } = targets.obtain('rodin', { ...digests, obligations }, () =>
    rodinVerdicts(
      open.map(({ obligation }) => obligation),
      (extension) => contents.get(extension),
    ),
  );
  for (const node of open) {
    const status = verdicts.get(node.summary.name);
    if (status) node.manual = { status, by: 'rodin' };
  }
  return findings.map(({ severity, code, message }) => fileProblem(paths[0]!, severity, code, message));
}

function savedFilesOf(inputs: Inputs, { name, source }: ComponentNode): string[] {
  return (
    rodinPlacesOf(name, source.file, source.project).find((paths) => paths.every((path) => inputs.has(path))) ?? []
  );
}
