import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from './project.js';

/** The fenced blocks of a page, each with the prose that leads up to it. */
export function blocksOf(page) {
  const text = readFileSync(join(REPOSITORY, page), 'utf8');
  return [...text.matchAll(/([^]*?)^```(\w*)\n([^]*?)^```$/gm)].map(([, prose, language, code]) => ({
    prose,
    language,
    code,
  }));
}
