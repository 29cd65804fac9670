import { compare, fullName } from '../../graph/changes/comparison.js';
import type { BuildResult } from '../../graph/result.js';
import { markOf } from '../marks.js';
import type { ChangesData } from './data.js';

/** An earlier commit, built. */
export interface Base extends Pick<ChangesData, 'revision' | 'oid'> {
  readonly result: BuildResult;
}

/** The obligations that are new, gone, restated or judged otherwise. A mere change of name is no change. */
export function changesData({ revision, oid, result: base }: Base, head: BuildResult): ChangesData {
  const { obligations, problems } = compare(base, head);
  const changed = obligations.filter(
    ({ before, after }) =>
      !before || !after || markOf(before) !== markOf(after) || before.sequentDigest !== after.sequentDigest,
  );
  return {
    revision,
    oid,
    obligations: changed.map(({ before, after }) => ({
      name: fullName((after ?? before)!),
      before: before && markOf(before),
      after: after && markOf(after),
    })),
    newProblems: problems.flatMap(({ before, after }) => (before ? [] : after!)),
    solvedProblems: problems.flatMap(({ before, after }) => (after ? [] : before!)),
  };
}
