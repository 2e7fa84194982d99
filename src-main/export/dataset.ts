// What the annotation formats share.
import { parse } from 'node:path';
import type { Clip } from '../media/clip';
import type { Box } from '../segment/result';
import type { ExportObject } from './writer';

export interface Classes {
  readonly names: readonly string[];
  /** For each object, its index in `names`. */
  readonly ofObject: readonly number[];
}

/** Objects of one name are instances of one class. */
export function classesOf(objects: readonly ExportObject[]): Classes {
  const names = [...new Set(objects.map(({ name }) => name))];
  return { names, ofObject: objects.map(({ name }) => names.indexOf(name)) };
}

/** The text of a COCO or YouTube-VIS file up to its first annotation, with `pictures` as further fields. */
export function cocoOpening({ names }: Classes, pictures: object): string {
  const categories = names.map((name, index) => ({ id: index + 1, name, supercategory: 'object' }));
  const info = { description: 'Segmented with Eigenmask' };
  return json({ info, licenses: [], categories, ...pictures, annotations: [] }).slice(0, -']}'.length);
}

export const COCO_CLOSING = '\n]}\n';

export function boxOf({ x, y, width, height }: Box): number[] {
  return [x, y, width, height];
}

/** Each frame's own file; for a video or a stack, the file that the `frames` format writes. */
export function imageNames({ files, stems }: Clip): string[] {
  const own = new Map(files.map((file) => parse(file)).map(({ name, base }) => [name, base]));
  return stems.map((stem) => (files.length === stems.length && own.get(stem)) || `${stem}.png`);
}

/** Names for a format that has one a line and no quoting. They stay distinct, and differ from `reserved`. */
export function lineNames(names: readonly string[], reserved: readonly string[] = []): string[] {
  const taken = new Set(reserved);
  return names.map((name) => {
    const plain = name.replace(/[\p{Cc}\s]+/gu, ' ').trim() || '_';
    let unique = plain;
    for (let n = 2; taken.has(unique); n++) unique = `${plain} (${n})`;
    taken.add(unique);
    return unique;
  });
}

export function lines(rows: readonly string[]): string {
  return rows.map((row) => `${row}\n`).join('');
}

/** JSON in ASCII alone, since the reference readers open it in the system's own encoding. */
export function json(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
