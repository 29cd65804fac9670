import { checkComponent } from '../../builders/check/check.js';
import type { CheckedComponent } from '../../builders/check/checked.js';
import { packWithFormulas, unpackWithFormulas } from '../../cache/formula-packing.js';
import { digestOfData } from '../../formula/data-digest.js';
import type { Finding } from '../../model/problem.js';
import type { ComponentNode, ComponentSource } from '../nodes/component-node.js';
import { qualifiedName } from '../result.js';
import type { Steps } from './steps.js';
import type { TargetInputs } from './targets.js';

export interface CheckOutput {
  /** Of the checked component, which has no layout or comments. While it stays the same, nothing after it is redone. */
  readonly digest: string;
  readonly packed: Uint8Array;
  readonly incomplete: boolean;
  readonly leftOut: number;
  readonly findings: readonly Finding[];
}

const unpacked = new WeakMap<CheckOutput, CheckedComponent>();

export function checkedIn(output: CheckOutput): CheckedComponent {
  if (!unpacked.has(output)) unpacked.set(output, unpackWithFormulas(output.packed) as CheckedComponent);
  return unpacked.get(output)!;
}

export function checkedByName(components: readonly ComponentNode[]): Map<string, CheckedComponent> {
  return new Map(components.map(({ name, checked }) => [name, checked]));
}

export function digestsByName(components: readonly ComponentNode[]): TargetInputs {
  return Object.fromEntries(
    components.map(({ name, source, checkOutput }) => [`${source.model.kind} ${name}`, checkOutput.digest]),
  );
}

export function checkStep(steps: Steps, source: ComponentSource, dependencies: readonly ComponentNode[]): CheckOutput {
  const { model, project, fileDigest } = source;
  const inputs = {
    'its file': `${fileDigest} ${model.kind} ${model.start} ${model.name.text}`,
    'its other definitions': `${model.damaged}`,
    'its use of plug-ins': model.unsupported ?? '',
    ...digestsByName(dependencies),
  };
  return steps.run('check', qualifiedName({ project, name: model.name.text }), inputs, () => {
    const { checked, findings, leftOut } = checkComponent(model, checkedByName(dependencies));
    const packed = packWithFormulas(checked);
    const output = { digest: digestOfData(packed), packed, incomplete: checked.incomplete, leftOut, findings };
    unpacked.set(output, checked);
    return output;
  });
}
