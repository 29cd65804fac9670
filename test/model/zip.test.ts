import assert from 'node:assert/strict';
import { test } from 'node:test';
import { zipSync } from 'fflate';
import { zipSource } from '../../src/model/zip-source.js';

const CENTRAL_HEADER = Buffer.from('PK\x01\x02');

function zipOf(files, level = 6) {
  const entries = Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

function claimingSize(size) {
  const zip = zipOf({ 'M.bum': 'x'.repeat(5000) });
  zip.writeUInt32LE(size, zip.indexOf(CENTRAL_HEADER) + 24);
  return zip;
}

test('lists the files of projects, however the zip spells their paths', async () => {
  const source = zipSource(
    zipOf({
      './a/M.bum': 'm',
      'b\\Étage.buc': 'c',
      'a/.project': '',
      'a/notes.txt': '',
      '__MACOSX/a/M.bum': '',
      '.git/N.bum': '',
    }),
  );
  assert.deepEqual(await source.list(), ['a/.project', 'a/M.bum', 'b/Étage.buc']);
  assert.equal(`${await source.read('b/Étage.buc')}`, 'c');
});

test('reads UTF-8 names that are not flagged as such', async () => {
  const zip = zipOf({ 'Étage.buc': '' });
  zip.writeUInt16LE(0, zip.indexOf(CENTRAL_HEADER) + 8);
  assert.deepEqual(await zipSource(zip).list(), ['Étage.buc']);
});

for (const [what, bytes, message] of [
  ['a path upwards', zipOf({ 'a/../../M.bum': '' }), /leads out of it/],
  ['an absolute path', zipOf({ '/M.bum': '' }), /leads out of it/],
  ['a drive letter', zipOf({ 'C:\\M.bum': '' }), /leads out of it/],
  ['one path twice', zipOf({ 'a/M.bum': '', 'a//M.bum': '' }), /holds a\/M.bum twice/],
  ['a huge content', claimingSize(2 ** 31), /more than the limit of 1024 MiB/],
  ['its end missing', zipOf({ 'M.bum': 'x' }).subarray(0, 50), /damaged or cut off/],
  ['no bytes', Buffer.alloc(0), /empty/],
  ['other content', Buffer.from('<html>Not found</html>'), /not a zip/],
  ['an LFS pointer in its place', Buffer.from('version https://git-lfs.github.com/spec/v1\n'), /Git LFS/],
]) {
  test(`refuses a zip with ${what}`, () => assert.rejects(zipSource(bytes).list(), { name: 'UserError', message }));
}

test('refuses an entry that is too large, larger than it says, or altered', async () => {
  await assert.rejects(zipSource(claimingSize(2 ** 29)).read('M.bum'), /larger than 256 MiB/);
  await assert.rejects(zipSource(claimingSize(10)).read('M.bum'), /too many bytes/);
  const zip = zipOf({ 'M.bum': 'x < 1' }, 0);
  zip.write('x > 1', zip.indexOf('x < 1'));
  await assert.rejects(zipSource(zip).read('M.bum'), /checksum/);
});
