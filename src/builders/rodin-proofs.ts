import type { RodinExtension } from '../model/file-names.js';
import { FILE_START, warningAt, type Finding } from '../model/problem.js';
import { readObligationsFile, setsOf, type RodinSequent } from '../model/rodin/obligations-file.js';
import { trimmedName, type Reading } from '../model/rodin/output-file.js';
import { readProofsFile, type ProofPredicate, type RodinProof } from '../model/rodin/proofs-file.js';
import { readStatusFile, type RodinStatus } from '../model/rodin/status-file.js';
import type { Obligation } from './obligations/obligation.js';
import { MeaningReader, meaningOfSequent, withWellDefinedness, type SequentMeaning } from './rodin-meanings.js';

type RodinVerdict = 'proved' | 'reviewed';
type Judge = (obligation: Obligation) => RodinVerdict | undefined;

/** Which of a component's obligations Rodin has closed. Its proofs are trusted, not replayed. */
export function rodinVerdicts(
  obligations: readonly Obligation[],
  read: (extension: RodinExtension) => Uint8Array | undefined,
): { verdicts: Map<string, RodinVerdict>; findings: Finding[] } {
  const findings: Finding[] = [];
  const load = <Item>(extension: RodinExtension, parse: (bytes: Uint8Array) => Reading<Item[]>): Item[] | undefined => {
    const bytes = read(extension);
    const reading = bytes && parse(bytes);
    if (!reading || reading.ok) return reading?.value;
    const message = `Rodin's .${extension} file is not used: ${reading.reason}`;
    findings.push(warningAt(FILE_START, 'rodin-file-unreadable', message));
    return [];
  };
  const proofs = load('bpr', readProofsFile);
  const judge = proofs
    ? judgeByProofs(proofs)
    : judgeByStatuses(load('bps', readStatusFile) ?? [], load('bpo', readObligationsFile) ?? []);
  const verdicts = new Map<string, RodinVerdict>();
  for (const obligation of obligations) {
    const verdict = judge(obligation);
    if (verdict) verdicts.set(obligation.name, verdict);
  }
  return { verdicts, findings };
}

function verdictAt(confidence: number): RodinVerdict | undefined {
  if (confidence > 500 && confidence <= 1000) return 'proved';
  return confidence > 100 && confidence <= 500 ? 'reviewed' : undefined;
}

function byName<Item extends { name: string }>(items: readonly Item[]): Map<string, Item> {
  return new Map(items.flatMap((item) => [[trimmedName(item.name), item] as const, [item.name, item] as const]));
}

function judgeByProofs(proofs: readonly RodinProof[]): Judge {
  const named = byName(proofs);
  const reader = new MeaningReader();
  return (obligation) => {
    const own = named.get(obligation.name);
    const sequent = withWellDefinedness(meaningOfSequent(obligation), obligation);
    // An obligation that Rodin never saw may be one that has been renamed since.
    const verdicts = (own ? [own] : proofs.filter(({ goal }) => goal))
      .filter((proof) => verdictAt(proof.confidence) && isReusable(proof, sequent, reader))
      .map(({ confidence }) => verdictAt(confidence));
    return verdicts.includes('proved') ? 'proved' : verdicts[0];
  };
}

/** Rodin's reuse test. */
function isReusable(proof: RodinProof, sequent: SequentMeaning, reader: MeaningReader): boolean {
  const { goal, hypotheses, types, introduced, reasoners } = proof;
  if (!goal && hypotheses.length === 0) return false;
  // The rules of a theory may be axioms, and the proof does not list them among its hypotheses.
  if (reasoners.some((name) => name.startsWith('org.eventb.theory.'))) return false;
  const meaning = (predicate: ProofPredicate): string | undefined => reader.meaning(predicate, types);
  if (goal && meaning(goal) !== sequent.goal) return false;
  const agrees = ([name, type]: [string, string]): boolean =>
    !sequent.types.has(name) || sequent.types.get(name) === reader.type(type);
  return (
    hypotheses.every((hypothesis) => sequent.hypotheses.has(meaning(hypothesis))) &&
    [...types].every(agrees) &&
    !introduced.some((name) => sequent.types.has(name))
  );
}

/** A status says nothing of what its proof used, so the whole sequent must be ours. */
function judgeByStatuses(statuses: readonly RodinStatus[], sequents: readonly RodinSequent[]): Judge {
  const [statusOf, sequentNamed] = [byName(statuses), byName(sequents)];
  const reader = new MeaningReader();
  return (obligation) => {
    const [status, theirs] = [statusOf.get(obligation.name), sequentNamed.get(obligation.name)];
    if (!status || !theirs || status.broken || status.contextDependent) return undefined;
    if (status.stamp === undefined || status.stamp !== theirs.stamp) return undefined;
    const ours = meaningOfSequent(obligation);
    const sets = setsOf(theirs.hypotheses);
    const types = new Map(sets.flatMap((set) => [...set.types]));
    const hypotheses = new Set(sets.flatMap((set) => reader.meaningsIn(set, types)));
    const isSame =
      reader.meaning({ text: theirs.goal, types }, types) === ours.goal &&
      hypotheses.size === ours.hypotheses.size &&
      [...hypotheses].every((hypothesis) => ours.hypotheses.has(hypothesis));
    return isSame ? verdictAt(status.confidence) : undefined;
  };
}
