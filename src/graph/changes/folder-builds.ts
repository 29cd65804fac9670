import type { FileSource } from '../../model/file-source.js';
import type { Location } from '../../model/problem.js';
import type { Engine } from '../engine.js';
import { WHOLE_BUILD, noWork, type BuildResult, type Explanation, type Work } from '../result.js';
import type { Comparison, OwnedObligation } from './comparison.js';
import { countsAsClosed, objectionsTo, type Objections } from './ratchet.js';

/** One folder at two revisions, with the engine that has its settings and its cache. */
export interface Change {
  /** Goes before the paths in its results. */
  readonly folder: string;
  readonly engine: Engine;
  readonly base: FileSource;
  readonly head: FileSource;
}

/** The builds of several folders, seen as one. Each folder keeps its own policy. */
export class FolderBuilds {
  readonly work: Work = noWork();
  readonly explanations: Explanation[] = [];
  /** By the files that their results name. */
  private readonly owners = new Map<string, Change>();

  constructor(private readonly changes: readonly Change[]) {}

  async each(build: (change: Change) => Promise<BuildResult> | undefined): Promise<BuildResult> {
    const results: BuildResult[] = [];
    for (const change of this.changes) {
      const built = await build(change);
      if (!built) continue;
      const result = within(change.folder, built);
      for (const { file } of [...result.components, ...result.problems]) this.owners.set(file, change);
      results.push(result);
    }
    const result = joined(results);
    addWork(this.work, result.work);
    for (const explanation of result.explanations) this.explanations.push(explanation);
    return result;
  }

  changeOf(file: string): Change {
    return this.owners.get(file)!;
  }

  isClosed(obligation: OwnedObligation): boolean {
    return countsAsClosed(obligation, this.changeOf(obligation.component.file).engine.settings.gate);
  }

  objectionsTo(comparison: Comparison): Objections {
    const shares = this.changes.map((change) => {
      const { errors, obligations, incomplete } = objectionsTo(comparison, change.engine.settings.gate);
      const isOwn = ({ file }: { readonly file: string }): boolean => this.changeOf(file) === change;
      return {
        errors: errors.filter(isOwn),
        obligations: obligations.filter(({ obligation }) => isOwn(obligation.component)),
        incomplete: incomplete.filter(isOwn),
      };
    });
    return {
      errors: shares.flatMap(({ errors }) => errors),
      obligations: shares.flatMap(({ obligations }) => obligations),
      incomplete: shares.flatMap(({ incomplete }) => incomplete),
    };
  }
}

export function joined(results: readonly BuildResult[]): BuildResult {
  const work = noWork();
  for (const result of results) addWork(work, result.work);
  return {
    components: results.flatMap(({ components }) => components),
    problems: results.flatMap(({ problems }) => problems),
    proving: results.every(({ proving }) => proving),
    work,
    explanations: results.flatMap(({ explanations }) => explanations),
  };
}

function addWork(sum: Work, work: Work): void {
  for (const key of Object.keys(sum) as (keyof Work)[]) sum[key] += work[key];
}

/** A folder's result as seen from above it. */
function within(folder: string, result: BuildResult): BuildResult {
  if (folder === '') return result;
  const moved = (path: string): string => (path === '' || path === WHOLE_BUILD ? folder : `${folder}/${path}`);
  const placed = <Item extends Pick<Location, 'file'>>(item: Item): Item => ({ ...item, file: moved(item.file) });
  const components = result.components.map((component) => ({
    ...placed(component),
    project: moved(component.project),
    obligations: component.obligations.map((obligation) => ({
      ...obligation,
      location: placed(obligation.location),
      sources: obligation.sources?.map((source) => ({ ...source, location: placed(source.location) })),
    })),
  }));
  return { ...result, components, problems: result.problems.map(placed) };
}
