import type { DocumentHighlight, Location } from 'vscode-languageserver';
import { symbolAt, type ModelSymbol, type Occurrence } from '../../authoring/symbols.js';
import type { Span } from '../../formula/syntax.js';
import { formulaTokenAt, formulaTokens } from './formula-tokens.js';
import { surroundingsAt, type Place } from './place.js';

type Mention = Span & Pick<Occurrence, 'path' | 'declares'>;

/** From a declaration that a refinement repeats, it leads on to the abstract one. */
export function definitionAt(place: Place, offset: number): Location | undefined {
  const found = symbolAt(place.analysis.symbols, place.path, offset);
  const target = found
    ? nearestDeclaration(place, offset, found.symbol, found.occurrence)
    : boundMentionsAt(place, offset).find(({ declares }) => declares);
  return target && locationOf(place, target);
}

export function referencesAt(place: Place, offset: number, withDeclarations: boolean): Location[] {
  return mentionsAt(place, offset)
    .filter(({ declares }) => withDeclarations || !declares)
    .map((mention) => locationOf(place, mention));
}

export function highlightsAt(place: Place, offset: number): DocumentHighlight[] {
  return mentionsAt(place, offset)
    .filter(({ path, start, end }) => path === place.path && start < end)
    .map((mention) => ({ range: place.range(mention) }));
}

function mentionsAt(place: Place, offset: number): Mention[] {
  const symbol = symbolAt(place.analysis.symbols, place.path, offset)?.symbol;
  const mentions = symbol?.occurrences.filter(({ implied, declares }) => declares || !implied);
  // One piece of text can stand in several formulas.
  return [
    ...new Map(
      (mentions ?? boundMentionsAt(place, offset)).map((each) => [`${each.start} ${each.path}`, each]),
    ).values(),
  ];
}

function boundMentionsAt(place: Place, offset: number): Mention[] {
  const found = formulaTokenAt(place, offset);
  const declared = found?.token.binding?.start;
  if (!found || declared === undefined) return [];
  return formulaTokens(found.clause, {})
    .filter(({ binding }) => binding?.start === declared)
    .map(({ start, end }) => ({ path: place.path, start, end, declares: start === declared }));
}

function nearestDeclaration(place: Place, offset: number, symbol: ModelSymbol, from: Occurrence): Occurrence {
  const { analysis, file } = place;
  const declarations = symbol.occurrences.filter(({ declares }) => declares);
  const definedIn = analysis.project.definitions.get(symbol.name)?.path;
  if (symbol.kind === 'component') return declarations.find(({ path }) => path === definedIn) ?? declarations[0]!;

  const [own, ...above] = analysis.lineage(surroundingsAt(file, offset)!.component).reverse();
  const isOwn = ({ within: [component, event] }: Occurrence): boolean =>
    component === own!.name.text && (event === undefined || event === from.within[1]);
  const inherited = above.flatMap(({ name }) => declarations.filter(({ within }) => within[0] === name.text));
  // An event is named only to be declared or to be refined.
  const leadsUp = from.declares || symbol.kind === 'event';
  return (leadsUp ? undefined : declarations.find(isOwn)) ?? inherited[0] ?? (from.declares ? from : declarations[0]!);
}

function locationOf({ uriOf, range }: Place, mention: Mention): Location {
  return { uri: uriOf(mention.path), range: range(mention, mention.path) };
}
