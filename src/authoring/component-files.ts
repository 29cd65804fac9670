import type { Component } from '../model/component.js';
import { joinPath, kindOfFile, splitPath } from '../model/file-names.js';
import { xmlFileName } from './convert.js';
import type { FileOperation } from './file-operations.js';
import { writeText } from './write-text.js';
import { writeXml } from './write-xml.js';

export const FORMATS = ['text', 'camillex', 'xml'] as const;
export type Format = (typeof FORMATS)[number];

/** The format of a model's file; with none to go by, text. */
export function formatOf(path: string | undefined): Format {
  const kind = kindOfFile(path ?? '');
  return kind === 'xml' || kind === 'camillex' ? kind : 'text';
}

/** A file for a new component: beside `neighbour`, except that Rodin finds XML only at the top of a project. */
export function fileFor(component: Component, format: Format, root: string, neighbour?: string): FileOperation {
  const folder = neighbour === undefined || format === 'xml' ? root : splitPath(neighbour).folder;
  const name = {
    text: `${component.name.text}.eventb`,
    camillex: `${xmlFileName(component)}x`,
    xml: xmlFileName(component),
  }[format];
  const content = format === 'xml' ? writeXml(component) : writeText(component, format === 'text' ? 'eventb' : format);
  return { kind: 'create', path: joinPath(folder, name), content };
}
