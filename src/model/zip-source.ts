import { unzipSync, type UnzipFileInfo } from 'fflate';
import type { FileSource } from './file-source.js';
import { isProjectFile } from './projects.js';

export function zipSource(bytes: Uint8Array): FileSource {
  const unzip = (filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> => unzipSync(bytes, { filter });
  return {
    list: async () => Object.keys(unzip(({ name }) => isProjectFile(name))).sort(),
    read: async (path) => unzip(({ name }) => name === path)[path]!,
  };
}
