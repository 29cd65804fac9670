import type { Definition } from '../model/definitions.js';
import { placesOf, rodinPlacesOf, scriptPlacesOf } from '../model/file-names.js';
import type { Project } from './project.js';

/** Every `.bpr`, `.bps` and `.bpo` that a component has. */
export function savedFilesOf(project: Project, { path, component }: Definition): string[] {
  const extensions = ['bpo', 'bpr', 'bps'] as const;
  return existing(
    project,
    extensions.flatMap((each) => placesOf(component.name.text, each, path, project.root)),
  );
}

/** Those of them that a build takes proofs from. */
export function proofFilesOf(project: Project, { path, component }: Definition): string[] {
  const sets = rodinPlacesOf(component.name.text, path, project.root);
  return existing(project, sets.find((places) => existing(project, places).length === places.length) ?? []);
}

export function scriptFileOf(project: Project, { path, component }: Definition): string | undefined {
  return existing(project, scriptPlacesOf(component.name.text, path, project.root))[0];
}

/** The places that hold a file, with the accents spelt as that file has them. */
function existing({ paths }: Project, places: readonly string[]): string[] {
  return places.flatMap((place) => [...paths].find((path) => path.normalize() === place.normalize()) ?? []);
}
