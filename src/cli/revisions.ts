import { existsSync } from 'node:fs';
import type { Command } from 'commander';

export function withRange(command: Command, description: string): Command {
  return command
    .argument('[revisions]', description)
    .argument('[path]', 'a project folder, a folder of projects or a Rodin zip (default: ".")');
}

/** As with git, a lone argument may be a path. */
export function rangeAndPath(first: string | undefined, second: string | undefined): { range: string; path: string } {
  if (first !== undefined && second === undefined && existsSync(first)) return { range: 'HEAD', path: first };
  return { range: first ?? 'HEAD', path: second ?? '.' };
}
