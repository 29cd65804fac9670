import { isFormula } from '../formula/formula.js';
import { TableReader, TableWriter, type FormulaTable } from '../formula/table.js';
import { isType } from '../formula/type.js';
import { pack, unpack } from './packing.js';

interface RowReference {
  readonly $row: number;
}

/** Packs an object whose fields are trees of objects, arrays, maps and sets, with formulas and types among the leaves. */
export function packWithFormulas(record: object): Uint8Array {
  const writer = new TableWriter();
  const toRow = (node: object): unknown => (isFormula(node) || isType(node) ? { $row: writer.add(node) } : undefined);
  const fields = Object.entries(record).map(([name, tree]) => [name, pack(mapTree(tree, toRow))]);
  return pack([writer.table, fields]);
}

/** Each field is unpacked when it is first read, since few of a distant dependency's are needed. */
export function unpackWithFormulas(bytes: Uint8Array): object {
  const [table, fields] = unpack(bytes) as [FormulaTable, [string, Uint8Array][]];
  const reader = new TableReader(table);
  const fromRow = (node: object): unknown => ('$row' in node ? reader.get((node as RowReference).$row) : undefined);
  const record = {};
  for (const [name, packed] of fields) {
    let tree: unknown;
    Object.defineProperty(record, name, { enumerable: true, get: () => (tree ??= mapTree(unpack(packed), fromRow)) });
  }
  return record;
}

function mapTree(node: unknown, replace: (node: object) => unknown): unknown {
  if (typeof node !== 'object' || node === null) return node;
  const visit = (child: unknown): unknown => mapTree(child, replace);
  if (Array.isArray(node)) return node.map(visit);
  const replacement = replace(node);
  if (replacement) return replacement;
  if (node instanceof Set) return new Set([...(node as Set<unknown>)].map(visit));
  if (node instanceof Map) return new Map([...(node as Map<unknown, unknown>)].map(([k, v]) => [k, visit(v)]));
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(node)) copy[key] = visit(value);
  return copy;
}
