import { conjunctsOf, flatten } from '../formula/construct.js';
import { digest } from '../formula/digest.js';
import type { Formula } from '../formula/formula.js';
import { freeIdentifiers } from '../formula/identifiers.js';
import { readFormula, readType } from '../formula/read.js';
import { carrierType, carriersOf, setType, type Type, type TypeEnvironment } from '../formula/type.js';
import { wellDefinedness } from '../formula/well-definedness.js';
import type { Finding } from '../model/problem.js';
import { readObligationsFile, setsOf, type PredicateSet, type RodinSequent } from '../model/rodin/obligations-file.js';
import { trimmedName, type Reading } from '../model/rodin/output-file.js';
import { readProofsFile, type ProofPredicate, type RodinProof } from '../model/rodin/proofs-file.js';
import { readStatusFile, type RodinStatus } from '../model/rodin/status-file.js';
import { sequentOf, type Obligation } from './obligations/obligation.js';

export type RodinVerdict = 'proved' | 'reviewed';
type Extension = 'bpr' | 'bps' | 'bpo';
type Judge = (obligation: Obligation) => RodinVerdict | undefined;

/** Which of a component's obligations Rodin has closed. Its proofs are trusted, not replayed. */
export function rodinVerdicts(
  obligations: readonly Obligation[],
  read: (extension: Extension) => Uint8Array | undefined,
): { verdicts: Map<string, RodinVerdict>; findings: Finding[] } {
  const findings: Finding[] = [];
  const load = <Item>(extension: Extension, parse: (bytes: Uint8Array) => Reading<Item[]>): Item[] | undefined => {
    const bytes = read(extension);
    const reading = bytes && parse(bytes);
    if (!reading || reading.ok) return reading?.value;
    const message = `Rodin's .${extension} file is not used: ${reading.reason}`;
    findings.push({ severity: 'warning', code: 'rodin-file-unreadable', message, start: 0, end: 0 });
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

interface SequentMeaning {
  readonly goal: string;
  readonly hypotheses: ReadonlySet<string | undefined>;
  readonly types: ReadonlyMap<string, Type>;
}

const meanings = new WeakMap<Formula, string>();

/** The same for formulas that differ only in bound names and in the brackets of associative operators. */
function meaningOf(formula: Formula): string {
  if (!meanings.has(formula)) meanings.set(formula, digest(flatten(formula)));
  return meanings.get(formula)!;
}

function meaningOfSequent(obligation: Obligation): SequentMeaning {
  const { goal, hypotheses } = sequentOf(obligation);
  const types = new Map<string, Type>();
  for (const formula of [...hypotheses, goal]) {
    for (const [name, { type }] of freeIdentifiers(formula)) types.set(name, type);
  }
  const carriers = new Set<string>();
  for (const type of types.values()) carriersOf(type, carriers);
  for (const name of carriers) types.set(name, setType(carrierType(name)));
  return { goal: meaningOf(goal), hypotheses: new Set(hypotheses.map(meaningOf)), types };
}

const conditions = new WeakMap<Formula, string[]>();

/** Rodin's prover may assume that each formula of a sequent is well defined, which other obligations show. */
function withWellDefinedness(sequent: SequentMeaning, obligation: Obligation): SequentMeaning {
  const { hypotheses, goal } = sequentOf(obligation);
  const assumed = (obligation.kind.endsWith('WD') ? hypotheses : [...hypotheses, goal]).flatMap((formula) => {
    if (!conditions.has(formula)) conditions.set(formula, conjunctsOf(wellDefinedness(formula)).map(meaningOf));
    return conditions.get(formula)!;
  });
  return { ...sequent, hypotheses: new Set([...sequent.hypotheses, ...assumed]) };
}

/** Reads Rodin's formulas, each once. One that we cannot read has no meaning, and so matches nothing. */
class MeaningReader {
  private readonly types = new Map<string, Type | undefined>();
  private readonly predicates = new Map<ProofPredicate, string | undefined>();
  private readonly sets = new Map<PredicateSet, (string | undefined)[]>();

  type(text: string): Type | undefined {
    if (!this.types.has(text)) {
      const outcome = readType(text);
      this.types.set(text, outcome.ok ? outcome.value : undefined);
    }
    return this.types.get(text);
  }

  meaning(predicate: ProofPredicate, outer: ReadonlyMap<string, string>): string | undefined {
    if (!this.predicates.has(predicate)) {
      const environment: TypeEnvironment = {
        get: (name) => {
          const text = predicate.types.get(name) ?? outer.get(name);
          return text === undefined ? undefined : this.type(text);
        },
      };
      const outcome = readFormula(predicate.text, 'predicate', environment);
      this.predicates.set(predicate, outcome.ok ? meaningOf(outcome.value) : undefined);
    }
    return this.predicates.get(predicate);
  }

  meaningsIn(set: PredicateSet, types: ReadonlyMap<string, string>): (string | undefined)[] {
    if (!this.sets.has(set))
      this.sets.set(
        set,
        set.predicates.map((text) => this.meaning({ text, types }, types)),
      );
    return this.sets.get(set)!;
  }
}
