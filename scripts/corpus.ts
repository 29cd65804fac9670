import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The project folders of the corpus's `exact/` part, given the archive, the unpacked corpus, or any folder of projects. */
export function corpusProjects(path: string): string[] {
  const top = statSync(path).isDirectory() ? path : unpack(path);
  const folder = [join(top, 'rodin-corpus', 'exact'), join(top, 'exact')].find(existsSync) ?? top;
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join(folder, name))
    .sort();
}

function unpack(archive: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'rodin-corpus-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  execFileSync('tar', ['-xf', archive, '-C', folder], { stdio: 'inherit' });
  return folder;
}
