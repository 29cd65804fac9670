import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UserError, messageOf } from '../model/user-error.js';

/** Paths are relative to a folder, with `/` between names. Only `create` and `move` could overwrite by mistake. */
export type FileOperation =
  | { readonly kind: 'create' | 'update'; readonly path: string; readonly content: Uint8Array | string }
  | { readonly kind: 'move'; readonly path: string; readonly to: string }
  | { readonly kind: 'delete'; readonly path: string };

/**
 * Carries out the operations, or none if one would overwrite without `force`. All content is on disk, in temporary
 * files, before the first file changes, and each file then changes in one step.
 */
export function applyOperations(folder: string, operations: readonly FileOperation[], { force = false } = {}): void {
  const at = (path: string): string => resolve(folder, path);
  const needed = operations.filter((each) => each.kind !== 'create' || !holds(at(each.path), each.content));
  const staged = new Map<FileOperation, { temporary: string; target: string }>();
  try {
    refuseOverwriting(folder, needed, force);
    for (const operation of needed) {
      if (!('content' in operation)) continue;
      const exists = fs.existsSync(at(operation.path));
      // A link stays a link, and a file keeps its permissions.
      const target = operation.kind === 'update' ? fs.realpathSync(at(operation.path)) : at(operation.path);
      const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
      if (exists) fs.accessSync(target, fs.constants.W_OK);
      fs.mkdirSync(dirname(target), { recursive: true });
      staged.set(operation, { temporary, target });
      fs.writeFileSync(temporary, operation.content, { flag: 'wx', flush: true });
      if (exists) fs.chmodSync(temporary, fs.statSync(target).mode);
    }
    for (const { temporary, target } of staged.values()) fs.renameSync(temporary, target);
    for (const operation of needed) {
      if (operation.kind === 'move') fs.renameSync(at(operation.path), at(operation.to));
      if (operation.kind === 'delete') fs.rmSync(at(operation.path));
    }
  } catch (error) {
    for (const { temporary } of staged.values()) fs.rmSync(temporary, { force: true });
    throw error instanceof UserError ? error : new UserError(`cannot write in ${folder}: ${messageOf(error)}`);
  }
}

function holds(file: string, content: Uint8Array | string): boolean {
  try {
    return fs.statSync(file).isFile() && fs.readFileSync(file).equals(Buffer.from(content));
  } catch {
    return false;
  }
}

function refuseOverwriting(folder: string, operations: readonly FileOperation[], force: boolean): void {
  const taken = operations.flatMap((operation) => {
    if (operation.kind === 'update' || operation.kind === 'delete') return [];
    const target = join(folder, operation.kind === 'move' ? operation.to : operation.path);
    const status = fs.lstatSync(target, { throwIfNoEntry: false });
    if (status?.isDirectory()) throw new UserError(`${target} is a folder`);
    // Where capitals make no difference, a file that changes only their use seems to be in its own way.
    const isItself = operation.kind === 'move' && status && !fs.readdirSync(dirname(target)).includes(basename(target));
    return status && !isItself ? [target] : [];
  });
  if (force || taken.length === 0) return;
  const others = taken.length > 1 ? ` and ${taken.length - 1} more already exist` : ' already exists';
  throw new UserError(`${taken[0]}${others}, so nothing was written`, 'use --force to overwrite');
}
