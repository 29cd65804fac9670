import type { FileSource } from '../model/file-source.js';

/** The source as it would be if these texts were saved. Later changes to the map do not reach it. */
export function withBuffers(source: FileSource, buffers: ReadonlyMap<string, string>): FileSource {
  if (buffers.size === 0) return source;
  const texts = new Map(buffers);
  return {
    list: async () => [...new Set([...(await source.list()), ...texts.keys()])].sort(),
    read: async (path) => {
      const text = texts.get(path);
      // The mark overrules an XML declaration, which tells how the file is encoded on disk.
      return text === undefined ? source.read(path) : Buffer.from(text.replace(/^\uFEFF?/, '\uFEFF'));
    },
  };
}
