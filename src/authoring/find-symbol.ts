import { didYouMean } from '../formula/suggestion.js';
import { UserError } from '../model/user-error.js';
import type { Project } from './project.js';
import { symbolsOf, type ModelSymbol, type SymbolKind } from './symbols.js';

/** The names by which a user can ask for a symbol, shortest first: `grd1`, `open/grd1`, `Door/open/grd1`. */
function addressesOf({ name, occurrences }: ModelSymbol): string[] {
  const paths = occurrences.filter(({ declares }) => declares).map(({ within }) => [...within, name]);
  return paths.flatMap((path) => path.map((_, i) => path.slice(-1 - i).join('/')));
}

/** The one symbol that an address stands for, among those of a kind if one is given. */
export function findSymbol(
  projects: readonly Project[],
  address: string,
  kind?: SymbolKind,
): { project: Project; symbol: ModelSymbol } {
  const candidates = projects
    .flatMap((project) => symbolsOf(project).map((symbol) => ({ project, symbol })))
    .filter(({ symbol }) => symbol.kind === (kind ?? symbol.kind));
  const matches = candidates.filter(({ symbol }) => addressesOf(symbol).includes(address.normalize()));
  const [first] = matches;
  if (!first) {
    const known = candidates.flatMap(({ symbol }) => addressesOf(symbol));
    throw new UserError(
      `there is no ${kind ?? 'component, event, label or identifier'} ${address}`,
      didYouMean(address, known),
    );
  }
  if (matches.length === 1) return first;
  if (matches.some(({ project }) => project !== first.project)) {
    throw new UserError(`several projects have a ${address}`, 'give the folder of one of them');
  }
  const meanings = matches.slice(0, 8).map(({ symbol }) => `${symbol.kind} ${addressesOf(symbol).at(-1)}`);
  const more = matches.length > meanings.length ? ', and more' : '';
  throw new UserError(
    `${address} could be ${meanings.join(', ')}${more}`,
    'give one of these names in full, or --kind',
  );
}
