// What the annotation formats share.
import { basename, parse, resolve } from 'node:path';
import type { Clip } from '../media/clip';
import type { Box } from '../segment/result';
import type { ExportObject } from './writer';

export interface Classes {
  readonly names: readonly string[];
  /** For each object, its index in `names`. */
  readonly ofObject: readonly number[];
}

const hasClass = (object: ExportObject): boolean => Boolean(object.class?.trim());

export const classOf = (object: ExportObject): string => (hasClass(object) ? object.class! : object.name);

/** Whether nobody gave it a class or a name. Swapping ids may leave it another object's default name. */
export const isUnnamed = (object: ExportObject): boolean =>
  !hasClass(object) && /^(Object \d+|\s*)$/.test(object.name);

/** A field for an annotation whose category does not tell the object's name. */
export const ownName = (object: ExportObject): { name?: string } =>
  hasClass(object) ? { name: object.name } : {};

export function classesOf(objects: readonly ExportObject[]): Classes {
  const names = [...new Set(objects.map(classOf))];
  return { names, ofObject: objects.map((object) => names.indexOf(classOf(object))) };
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

/** Whether any frame's file is turned by its EXIF data. Some readers follow that and some do not. */
export function hasTurnedFiles(clip: Partial<Pick<Clip, 'stems' | 'storedAs'>>): boolean {
  return clip.stems?.some((_, index) => clip.storedAs?.(index)) ?? false;
}

/** Each frame's own file; for a video, a stack or turned files, the file that the `frames` format writes. */
export function imageNames(clip: Clip): string[] {
  const { files, stems } = clip;
  const usable = files.length === stems.length && !hasTurnedFiles(clip);
  const own = new Map(files.map((file) => parse(file)).map(({ name, base }) => [name, base]));
  return stems.map((stem) => (usable && own.get(stem)) || `${stem}.png`);
}

/** The folder that holds the frames' files, or the name of the video or stack. */
export function videoName({ files, stems, path }: Clip): string {
  const { dir, name } = parse(resolve(files[0] ?? path));
  const ownFiles = files.length > 1 || (stems.length === 1 && stems[0] === name);
  return (ownFiles && basename(dir)) || name;
}

/** The names, with each that is taken already numbered from 2. */
export function distinct(
  names: readonly string[],
  numbered: (name: string, n: number) => string,
  reserved: readonly string[] = [],
): string[] {
  const taken = new Set(reserved);
  return names.map((name) => {
    let unique = name;
    for (let n = 2; taken.has(unique); n++) unique = numbered(name, n);
    taken.add(unique);
    return unique;
  });
}

/** Names for a format that has one a line and no quoting. They stay distinct, and differ from `reserved`. */
export function lineNames(names: readonly string[], reserved?: readonly string[]): string[] {
  const plain = names.map((name) => name.replace(/[\p{Cc}\s]+/gu, ' ').trim() || '_');
  return distinct(plain, (name, n) => `${name} (${n})`, reserved);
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
