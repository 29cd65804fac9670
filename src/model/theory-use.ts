import { unprimed } from '../formula/identifiers.js';
import type { Definition } from './definitions.js';
import { clausesOf, declaredNamesOf, targetsOf } from './elements.js';
import { splitPath } from './file-names.js';
import { freeNamesIn } from './formula-names.js';
import type { ModelFile } from './model-file.js';
import { FILE_START, errorAt, toProblem, type Problem } from './problem.js';
import { readObligationsFile, setsOf } from './rodin/obligations-file.js';

const CODE = 'unsupported-extension';
const PLUG_IN = 'the Theory plug-in';
const STANDARD_OPERATOR = /^(seq1?|emptySeq|seq(Size|IsEmpty|Head|Tail|Prepend|Append|Concat)|SUM|PRODUCT|COND|cls)$/;

/**
 * Marks the components that use operators of the Theory plug-in, and reports that once. A model does not say that it
 * uses a theory, so the sign is a name that nothing declares, with evidence that it is no slip.
 * `read` gives another file of the project, if it exists; a project without such names reads none.
 */
export async function markTheoryUse(
  definitions: readonly Definition[],
  files: readonly { path: string; file: ModelFile }[],
  read: (path: string) => Promise<Uint8Array | undefined>,
): Promise<{ definitions: readonly Definition[]; problems: Problem[] }> {
  const fileAt = new Map(files.map(({ path, file }) => [path, file]));
  const theories = files.filter(({ file }) => file.form === 'theory').map(({ path }) => path);
  const strangers = undeclaredNames(definitions, fileAt);
  const operators = new Set<string>();
  for (const [{ path }, names] of strangers) {
    const certain = theories.length > 0 || names.some((name) => STANDARD_OPERATOR.test(name));
    const saved = certain ? undefined : await read(path.replace(/\.\w+$/, '.bpo'));
    for (const name of certain ? names : saved ? acceptedByRodin(names, saved) : []) operators.add(name);
  }

  const users = definitions.filter((definition) => strangers.get(definition)?.some((name) => operators.has(name)));
  const [first] = users;
  if (!first) {
    const unchecked = theories.find((path) => splitPath(path).extension === 'tuf');
    const message = `${PLUG_IN} is not supported, so the theories of this project are not checked`;
    return { definitions, problems: unchecked ? [toProblem(unchecked, [0], errorAt(FILE_START, CODE, message))] : [] };
  }
  const clause = clausesOf(first.component).find(({ formula }) =>
    freeNamesIn(formula.text).some((name) => operators.has(name)),
  );
  const message = `the project seems to take ${listed([...operators])} from ${PLUG_IN}, which is not supported`;
  const hint = `${listed(users.map(({ component }) => component.name.text))} cannot be checked in full; a context could declare what is missing`;
  return {
    definitions: definitions.map((each) =>
      users.includes(each) ? { ...each, component: { ...each.component, unsupported: PLUG_IN } } : each,
    ),
    problems: [
      toProblem(
        first.path,
        fileAt.get(first.path)!.lineStarts,
        errorAt(clause?.formula ?? first.component.name, CODE, message, hint),
      ),
    ],
  };
}

function listed(names: readonly string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
}

/** Nothing can be said of a name while a part of the project, which may declare it, is missing. */
function undeclaredNames(
  definitions: readonly Definition[],
  fileAt: ReadonlyMap<string, ModelFile>,
): Map<Definition, string[]> {
  const components = definitions.map(({ component }) => component);
  const defined = new Set(components.map(({ name }) => name.text));
  const isWhole = components.every(
    (each) => !each.damaged && !each.unsupported && targetsOf(each).every(({ text }) => defined.has(text)),
  );
  if (!isWhole) return new Map();
  const declared = new Set(components.flatMap(declaredNamesOf));
  const entries = definitions.map((definition): [Definition, string[]] => {
    const { components: inFile, freeNames } = fileAt.get(definition.path)!;
    const names = freeNames[inFile.findIndex(({ start }) => start === definition.component.start)] ?? [];
    if (names.every((name) => declared.has(name))) return [definition, []];
    const free = new Set(clausesOf(definition.component).flatMap(({ formula }) => freeNamesIn(formula.text)));
    return [definition, [...free].filter((name) => !declared.has(unprimed(name)))];
  });
  return new Map(entries.filter(([, names]) => names.length > 0));
}

/** The names that stand in Rodin's obligations without being identifiers there. */
function acceptedByRodin(names: readonly string[], obligationsFile: Uint8Array): string[] {
  const reading = readObligationsFile(obligationsFile);
  if (!reading.ok) return [];
  const sets = [...new Set(reading.value.flatMap(({ hypotheses }) => setsOf(hypotheses)))];
  const formulas = [...reading.value.map(({ goal }) => goal), ...sets.flatMap(({ predicates }) => predicates)];
  // Rodin writes a bound variable as `x⦂T`, which tells it even in a formula that we cannot parse.
  const binds = (formula: string, name: string): boolean => formula.includes(`${name}⦂`);
  return names.filter(
    (name) =>
      !sets.some(({ types }) => types.has(name)) &&
      formulas.some(
        (formula) => formula.includes(name) && !binds(formula, name) && freeNamesIn(formula).includes(name),
      ),
  );
}
