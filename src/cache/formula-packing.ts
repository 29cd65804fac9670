import { isFormula } from '../formula/formula.js';
import { TableReader, TableWriter, type FormulaTable } from '../formula/table.js';
import { isType } from '../formula/type.js';
import { pack, unpack } from './packing.js';

interface RowReference {
  readonly $row: number;
}

/** Packs a tree of objects, arrays, maps and sets that has formulas and types among its leaves. */
export function packWithFormulas(tree: unknown): Uint8Array {
  const writer = new TableWriter();
  const plain = mapTree(tree, (node) => (isFormula(node) || isType(node) ? { $row: writer.add(node) } : undefined));
  return pack([writer.table, plain]);
}

export function unpackWithFormulas(bytes: Uint8Array): unknown {
  const [table, plain] = unpack(bytes) as [FormulaTable, unknown];
  const reader = new TableReader(table);
  return mapTree(plain, (node) => ('$row' in node ? reader.get((node as RowReference).$row) : undefined));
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
