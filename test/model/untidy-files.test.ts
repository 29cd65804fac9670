import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '../../src/formula/evaluator/random.js';
import { clausesOf } from '../../src/model/elements.js';
import { LIMITS } from '../../src/model/limits.js';
import { LIBRARY, LOANS, asXml, codesOf, read, sequentsOf } from '../support/models.js';

const XML = asXml(LIBRARY);
const mapped = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text, path)]));
const declaring = (encoding, text) => text.replace('UTF-8', encoding);
const withReferences = (text) => text.replace(/[^\0-\xff]/gu, (character) => `&#${character.codePointAt(0)};`);

for (const [how, save] of Object.entries({
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${declaring('UTF-16', text)}`, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'no-break spaces': (text, path) => text.replace(path.endsWith('.eventb') ? / /g : / (?=[∈∧≔])/g, '\u00A0'),
  'look-alike glyphs': (text) => text.replaceAll('−', '–').replaceAll('·', '⋅').replaceAll("'", '’'),
  'decomposed Unicode': (text) => text.normalize('NFD'),
})) {
  test(`files saved with ${how} give the same sequents`, async () => {
    const expected = await sequentsOf(LIBRARY);
    assert.deepEqual(await sequentsOf(mapped(LIBRARY, save)), expected);
    assert.deepEqual(await sequentsOf(mapped(XML, save)), expected);
  });
}

test('XML may declare a legacy encoding, and a file name may have decomposed accents', async () => {
  const accented = mapped(XML, (text) => text.replaceAll('limit', 'limité').replaceAll('Shelf', 'Étagère'));
  const { 'Shelf.buc': shelf, ...machines } = accented;
  const legacy = mapped({ ...machines, ['Étagère.buc'.normalize('NFD')]: shelf }, (text) =>
    Buffer.from(withReferences(declaring('ISO-8859-1', text)), 'latin1'),
  );
  assert.deepEqual(await sequentsOf(legacy), await sequentsOf({ ...machines, 'Étagère.buc': shelf }));
});

for (const [what, content, code, line = 1] of [
  ['nothing in it', ' \n', 'file-empty'],
  ['only zero bytes', Buffer.alloc(64), 'file-empty'],
  ['an LFS pointer', 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n', 'lfs-pointer'],
  ['a conflict', 'a\r\n<<<<<<< HEAD\r\nb\r\n=======\r\nc\r\n>>>>>>> theirs\r\n', 'merge-conflict', 2],
  ['undeclared Latin-1', Buffer.from('\n\n// café au lait', 'latin1'), 'bad-encoding', 3],
  ['a wrong declaration', '<?xml version="1.0" encoding="ISO-8859-1"?><a b="∈"/>', 'bad-encoding'],
  ['an unknown encoding', '<?xml version="1.0" encoding="EBCDIC-9"?><a/>', 'bad-encoding'],
  ['garbled symbols', `\n${Buffer.from('x ∈ S').toString('latin1')}`, 'bad-encoding', 2],
  ['too many bytes', Buffer.alloc(LIMITS.modelFileBytes + 1, 'x'), 'file-too-large'],
]) {
  test(`a file with ${what} gets one error that names the cause`, () => {
    for (const path of ['M.bum', 'M.bumx', 'M.eventb']) {
      const { problems } = read(path, content);
      assert.deepEqual(
        problems.map((each) => [each.severity, each.code, each.line]),
        [['error', code, line]],
      );
    }
  });
}

test('a text with too many symbols is refused', () => {
  assert.deepEqual(codesOf(read('M.eventb', `machine M ${'('.repeat(LIMITS.textTokens)}`)), ['file-too-large']);
});

test("ProB's exports are skipped with a note", () => {
  const { components, problems } = read('M_mch.eventb', 'package(load_event_b_project([],[],[],_Error)).');
  assert.deepEqual([components, problems[0].severity, problems[0].code], [[], 'info', 'file-skipped']);
});

test('a file that is cut off anywhere is an error', () => {
  for (const [path, text] of [
    ['Loans.eventb', LOANS],
    ['Loans.bum', XML['Loans.bum']],
  ]) {
    const bytes = Buffer.from(text.trimEnd());
    for (let length = 0; length < bytes.length; length++) {
      const { problems } = read(path, bytes.subarray(0, length));
      assert.ok(
        problems.some(({ severity }) => severity === 'error'),
        `${path} after ${length} bytes`,
      );
      if (path.endsWith('.bum') && length > 0) assert.equal(problems[0].code, 'file-cut-off');
    }
  }
});

test('mutated files never throw, and lose no clause without an error', () => {
  const random = new Random(7);
  const junk = [
    'end',
    'event',
    'theorem',
    'then',
    'machine',
    'variables',
    '`',
    '"',
    '@',
    '(',
    ':',
    '<',
    '&',
    '\0',
    '\n',
    '\uD835',
  ];
  const samples = [
    ['M.eventb', LIBRARY['Desk.eventb'], /(?<=^|\s)@/g],
    ['M.bumx', LIBRARY['Desk.eventb'].replace(/@\S+/g, '$&:'), /(?<=^|\s)@/g],
    ['M.bum', XML['Desk.bum'], /<org\.eventb\.core\.(invariant|guard|witness|action) /g],
  ];
  let unharmed = 0;
  for (let round = 0; round < 3000; round++) {
    const [path, text, clause] = samples[round % samples.length];
    const pieces = text.split(/(?=\s)/);
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const added = [[], [` ${junk[random.below(junk.length)]}`], [pieces[random.below(pieces.length)]]][
        random.below(3)
      ];
      pieces.splice(random.below(pieces.length), random.below(3), ...added);
    }
    const mutant = pieces.join('');
    const { components, problems } = read(path, mutant);
    const isQuoting = /`.*`/.test(mutant) || (path === 'M.bumx' && /".*"/s.test(mutant));
    if (problems.some(({ severity }) => severity === 'error') || isQuoting) continue;
    unharmed++;
    assert.ok(components.flatMap(clausesOf).length >= mutant.match(clause).length, mutant);
  }
  assert.ok(unharmed > 300);
});
