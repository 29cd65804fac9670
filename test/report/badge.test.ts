import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SaxesParser } from 'saxes';
import { badge } from '../../src/report/badge.js';

const AUTO = { status: 'proved', by: 'auto' };

function badgeOf(obligations, { incomplete = false, problems = [] } = {}) {
  const svg = badge({ components: [{ incomplete, obligations }], problems, proving: true });
  new SaxesParser().write(svg).close();
  return { title: /<title>Event-B: (.*)<\/title>/.exec(svg)[1], colour: /<rect x=.* fill="(.*)"/.exec(svg)[1] };
}

test('the badge is green only when the tool has proved everything in a complete model', () => {
  const green = badgeOf([AUTO, AUTO]);
  assert.equal(green.title, '2/2 proved');
  const others = [
    [badgeOf([AUTO, { status: 'proved', by: 'rodin' }]), '2/2 proved, 1 by Rodin'],
    [badgeOf([AUTO, { status: 'reviewed', by: 'rodin' }]), '1/2 proved, 1 reviewed'],
    [badgeOf([AUTO, { status: 'open' }]), '1/2 proved'],
    [badgeOf([AUTO, { status: 'refuted' }]), '1/2 proved, 1 refuted'],
    [badgeOf([AUTO], { incomplete: true }), 'incomplete, 1/1 proved'],
    [badgeOf([AUTO], { problems: [{ severity: 'error' }] }), 'incomplete, 1/1 proved'],
    [badgeOf([]), 'no obligations'],
  ];
  for (const [{ title, colour }, expected] of others) {
    assert.equal(title, expected);
    assert.notEqual(colour, green.colour, title);
  }
});
