import { generateObligations } from '../../builders/obligations/generate.js';
import { smokeTests } from '../../builders/obligations/smoke.js';
import type { Config } from '../../config/config.js';
import { didYouMean } from '../../formula/suggestion.js';
import type { Problem } from '../../model/problem.js';
import { checkedByName, digestsByName } from './check.js';
import type { ComponentNode } from '../nodes/component-node.js';
import { ObligationNode } from '../nodes/obligation-node.js';
import { packObligations, type ObligationPack } from '../nodes/obligation-pack.js';
import { ObligationSet } from '../nodes/obligation-set.js';
import { fileProblem } from './read.js';
import { WHOLE_BUILD } from '../result.js';
import type { Steps } from './steps.js';
import type { Targets } from './targets.js';

export function generateStep(
  steps: Steps,
  component: ComponentNode,
  wanted: Config['deadlock'] = {},
): ObligationNode[] {
  const applies = (choice: boolean | readonly string[] = false): boolean =>
    typeof choice === 'boolean' ? choice : choice.includes(component.name);
  const deadlock = { absolute: applies(wanted.absolute), relative: applies(wanted.relative) };
  const inputs = {
    ...digestsByName([...component.dependencies, component]),
    'the deadlock setting': JSON.stringify(deadlock),
  };
  const pack = steps.run('generate', component.qualifiedName, inputs, (key) =>
    packObligations(key, generateObligations(component.checked, checkedByName(component.dependencies), { deadlock })),
  );
  return nodesOf(component, pack);
}

/** A mistyped name in the setting would otherwise leave a machine's deadlock freedom unproved, unnoticed. */
export function unknownDeadlockMachines(
  components: readonly ComponentNode[],
  wanted: Config['deadlock'] = {},
): Problem[] {
  const machines = components.filter(({ source }) => source.model.kind === 'machine').map(({ name }) => name);
  const named = [wanted.absolute, wanted.relative].flatMap((choice) => (typeof choice === 'object' ? choice : []));
  return [...new Set(named)]
    .filter((name) => !machines.includes(name))
    .map((name) => ({
      ...fileProblem(
        WHOLE_BUILD,
        'warning',
        'unknown-machine',
        `the setting deadlock names ${name}, which is no machine here`,
      ),
      hint: didYouMean(name, machines),
    }));
}

/** Sequents with the goal `⊥`, which go to the prover as obligations do. A proof of one is bad news. */
export function smokeStep(targets: Targets, component: ComponentNode): ObligationNode[] {
  const pack = targets.obtain('smoke', digestsByName([...component.dependencies, component]), (key) => {
    const tests = smokeTests(component.checked, checkedByName(component.dependencies));
    return packObligations(
      key,
      tests.map((test) => ({ ...test, kind: 'THM' })),
    );
  });
  return nodesOf(component, pack);
}

function nodesOf(component: ComponentNode, pack: ObligationPack): ObligationNode[] {
  const set = ObligationSet.of(pack);
  return pack.summaries.map((_, index) => new ObligationNode(component, set, index));
}
