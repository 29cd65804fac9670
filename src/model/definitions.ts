import type { Component } from './component.js';
import type { ModelFile } from './model-file.js';
import { toProblem, type Problem } from './problem.js';
import { errorAt } from './unreadable.js';

export interface Definition {
  readonly path: string;
  readonly component: Component;
}

interface Candidate extends Definition {
  readonly file: ModelFile;
}

/** Picks one definition for each name in a project. The problems are those between files, not the files' own. */
export function chooseDefinitions(files: readonly { path: string; file: ModelFile }[]): {
  definitions: Definition[];
  problems: Problem[];
} {
  const candidates = files.flatMap(({ path, file }) => file.components.map((component) => ({ path, file, component })));
  const isText = ({ file }: Candidate): boolean => file.form === 'text';
  const chosen = new Map<string, Candidate>();
  const problems: Problem[] = [];
  for (const candidate of [...candidates.filter(isText), ...candidates.filter((other) => !isText(other))]) {
    const winner = chosen.get(candidate.component.name.text);
    if (winner) problems.push(explainLoss(candidate, winner));
    else chosen.set(candidate.component.name.text, candidate);
  }
  return { definitions: [...chosen.values()].map(({ path, component }) => ({ path, component })), problems };
}

function explainLoss(loser: Candidate, winner: Candidate): Problem {
  const { name } = loser.component;
  const message = `${name.text} is also defined in ${winner.path}`;
  return toProblem(loser.path, loser.file.lineStarts, errorAt(name, 'duplicate-component', message));
}
