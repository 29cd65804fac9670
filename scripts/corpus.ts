import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadProjects, type Project } from '../src/authoring/project.js';
import { workTreeSource } from '../src/git/work-tree.js';
import { kindOfFile } from '../src/model/file-names.js';
import type { FileSource } from '../src/model/file-source.js';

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

export async function loadOnly(source: FileSource): Promise<Project> {
  return (await loadProjects(source))[0]!;
}

/** A project as Rodin sees it, without any text that lies beside its XML. */
export function rodinProjectAt(folder: string): Promise<Project> {
  const source = workTreeSource(folder);
  const isText = (path: string): boolean => ['eventb', 'camillex'].includes(kindOfFile(path)!);
  return loadOnly({ ...source, list: async () => (await source.list()).filter((path) => !isText(path)) });
}
