import { escapeXml } from '../../src/authoring/write-xml.js';
import { xml } from './models.js';

const identifiers = (tag, types) =>
  Object.entries(types)
    .map(([name, type]) => `<@${tag} name="${name}" @type="${type}"/>`)
    .join('\n');

/** A `.bpr` with a one-step proof for each entry. */
export function proofsFile(...proofs) {
  const written = proofs.map(
    ({ name, goal, hypotheses = [], types = {}, sets = '', fresh = '', confidence = 1000, reasoner = 'a.prover' }) => `
      <@prProof name="${name}" @confidence="${confidence}" @prFresh="${fresh}" ${goal ? '@prGoal="g"' : ''}
          @prHyps="${hypotheses.map((_, i) => `p${i}`)}" @prSets="${sets}">
        <@prRule name="r0" @confidence="${confidence}"/>
        ${identifiers('prIdent', types)}
        ${goal ? `<@prPred name="g" @predicate="${escapeXml(goal)}"/>` : ''}
        ${hypotheses.map((text, i) => `<@prPred name="p${i}" @predicate="${escapeXml(text)}"/>`).join('\n')}
        <@prReas name="r0" @prRID="${reasoner}"/>
      </@prProof>`,
  );
  return xml(`<@prFile version="1">${written.join('')}</@prFile>`);
}

/** A `.bpo` with one sequent, whose hypotheses are in a shared set. */
export function obligationsFile({ name, goal, hypotheses = [], types = {}, stamp = 1 }) {
  return xml(`<@poFile>
    <@poPredicateSet name="ALL/HYP">
      ${identifiers('poIdentifier', types)}
      ${hypotheses.map((text, i) => `<@poPredicate name="p${i}" @predicate="${escapeXml(text)}"/>`).join('\n')}
    </@poPredicateSet>
    <@poSequent name="${name}" @poStamp="${stamp}">
      <@poPredicateSet name="SEQHYP" @parentSet="/P/C.bpo|@poFile#C|@poPredicateSet#ALL\\/HYP"/>
      <@poPredicate name="g" @predicate="${escapeXml(goal)}"/>
    </@poSequent>
  </@poFile>`);
}

export function statusFile(name, attributes = '@confidence="1000" @poStamp="1"') {
  return xml(`<@psFile><@psStatus name="${name}" ${attributes}/></@psFile>`);
}
