// Lemmas about lists of any length, which the table cannot write down.
import { conjunction, disjunction, joined, make } from '../../../formula/construct.js';
import { integer, type Formula } from '../../../formula/formula.js';

const LONGEST_COUNTED = 12;

/** Instances about `finite(set)` or `card(set)`, where the set is given by its members. */
export function aboutListedSet(term: Formula): Formula[] {
  const set = term.args[0]!;
  const isBooleans = set.op === 'booleans';
  const members = isBooleans ? [make('TRUE'), make('FALSE')] : set.args;
  if (!isBooleans && set.op !== 'extension' && set.op !== 'empty') return [];
  if (term.op === 'finite') return [term];
  if (term.op !== 'card') return [];
  const count = integer(members.length);
  if (members.length < 2 || isBooleans) return [make('equal', term, count)];
  const areDistinct = make('partition', set, ...members.map((member) => make('extension', member)));
  const bounds = [make('lessEqual', term, count), make('implies', areDistinct, make('equal', term, count))];
  if (members.length > LONGEST_COUNTED) return bounds;
  const [rest, last] = [members.slice(0, -1), members.at(-1)!];
  const fewer = make('card', make('extension', ...rest));
  const isRepeated = disjunction(rest.map((member) => make('equal', member, last)));
  const counted = [
    make('implies', isRepeated, make('equal', term, fewer)),
    make('or', isRepeated, make('equal', term, make('plus', fewer, integer(1)))),
  ];
  return [...bounds, ...counted];
}

/** The sizes of the parts of a partition add up. */
export function aboutPartition(partition: Formula, op: 'finite' | 'card'): Formula[] {
  const [whole, ...parts] = partition.args as [Formula, ...Formula[]];
  if (parts.length === 0) return [];
  const isPoint = ({ op, args }: Formula): boolean => op === 'extension' && args.length === 1;
  const areFinite = conjunction(parts.filter((part) => !isPoint(part)).map((part) => make('finite', part)));
  const isFinite = make('finite', whole);
  const total = joined(
    'plus',
    parts.map((part) => (isPoint(part) ? integer(1) : make('card', part))),
  );
  const claim =
    op === 'finite'
      ? make('iff', isFinite, areFinite)
      : make('implies', isFinite, make('equal', make('card', whole), total));
  return [make('implies', partition, claim)];
}
