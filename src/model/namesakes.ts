import type { Component, Excerpt } from './component.js';
import type { ModelFile } from './model-file.js';
import { toProblem, warningAt } from './problem.js';

const SUFFIX = ' (context)';

/** Whether the name is one that `separateNamesakes` makes up, and that Rodin therefore does not know. */
export function isMadeUp(name: string): boolean {
  return name.endsWith(SUFFIX);
}

/**
 * Rodin builds a `.buc` and a `.bum` of one name, while a build knows components by name alone.
 * So the context becomes `name (context)`, in its own file and wherever it is seen or extended.
 */
export function separateNamesakes<Entry extends { path: string; file: ModelFile }>(entries: readonly Entry[]): Entry[] {
  const inXml = entries.flatMap(({ file }) => (file.form === 'text' ? [] : file.components));
  const machines = new Set(inXml.filter(({ kind }) => kind === 'machine').map(({ name }) => name.text));
  const shared = new Set(
    inXml.filter(({ kind, name }) => kind === 'context' && machines.has(name.text)).map(({ name }) => name.text),
  );
  if (shared.size === 0) return [...entries];

  const apart = (name: Excerpt): Excerpt => (shared.has(name.text) ? { ...name, text: name.text + SUFFIX } : name);
  const renamed = (component: Component): Component =>
    component.kind === 'context'
      ? { ...component, name: apart(component.name), extends: component.extends.map(apart) }
      : { ...component, sees: component.sees.map(apart) };
  return entries.map((entry) => {
    const { path, file } = entry;
    const warnings = file.components
      .filter(({ kind, name }) => file.form !== 'text' && kind === 'context' && shared.has(name.text))
      .map(({ name }) => {
        const message = `a machine is also named ${name.text}, so this is built as "${apart(name).text}"`;
        const hint = `Rodin keeps the obligations of both in one file; try: rodin-build rename "${apart(name).text}" NAME`;
        return toProblem(path, file.lineStarts, warningAt(name, 'shared-name', message, hint));
      });
    return {
      ...entry,
      file: { ...file, components: file.components.map(renamed), problems: [...file.problems, ...warnings] },
    };
  });
}
