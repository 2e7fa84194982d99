// ImageJ's ROI files: a big-endian header of 64 bytes, the outline, and a second header that holds the name.
import { readFileSync } from 'node:fs';
import type { Point, Size } from '../../geometry';
import { InputError } from '../../input-error';
import { polygonStencil } from '../../marks/polygon-stencil';
import { EMPTY_STENCIL, intersection, subtract, union, type Stencil } from '../../marks/stencil';
import { stemOf } from '../natural-order';
import type { AnnotationContext, Annotations } from './instances';

export const ROI_MAGIC = 'Iout';
/** Where the header's fields start. */
export const ROI_FIELDS = {
  ...{ version: 4, type: 6, top: 8, left: 10, bottom: 12, right: 14, count: 16, floatBounds: 18 },
  ...{ pathLength: 36, colour: 40, subtype: 48, options: 50, position: 56, second: 60, outline: 64 },
};
/** Likewise, from the start of the second header. */
export const ROI_SECOND_FIELDS = { slice: 8, frame: 12, nameStart: 16, nameLength: 20, end: 64 };
export const ROI_TYPES = { polygon: 0, rectangle: 1, oval: 2, freehand: 7, traced: 8 };
/** The steps of a composite outline, as Java's PathIterator numbers them. */
export const PATH_STEPS = { move: 0, line: 1, quadratic: 2, cubic: 3, close: 4 };

const SUB_PIXEL = 128;
/** A rectangle of these subtypes is a text or a picture. */
const NO_AREA = [1, 4];
/** A curve is drawn as so many straight lines, and an oval as so many. */
const CHORDS = { curve: 16, oval: 360 };

const ROI_NAME = /^\d+-id(\d+)$/;
/** The name that an export gives. Its frame counts from 1, as ImageJ's do. */
export const roiName = (position: number, id: number): string =>
  `${String(position).padStart(4, '0')}-id${id}`;

/** Coordinates are signed, but those far below 0 stand for large ones. */
function shortAt(bytes: Buffer, at: number): number {
  const value = bytes.readInt16BE(at);
  return value < -5000 ? bytes.readUInt16BE(at) : value;
}

/** By de Casteljau's construction. */
function alongCurve(controls: readonly Point[], t: number): Point {
  if (controls.length === 1) return controls[0];
  const between = controls
    .slice(1)
    .map(({ x, y }, i) => ({ x: (1 - t) * controls[i].x + t * x, y: (1 - t) * controls[i].y + t * y }));
  return alongCurve(between, t);
}

function ringsOfPath(bytes: Buffer, length: number): Point[][] {
  const rings: Point[][] = [];
  let read = 0;
  const next = (): number => bytes.readFloatBE(ROI_FIELDS.outline + 4 * read++);
  while (read < length) {
    const step = next();
    if (step === PATH_STEPS.close) continue;
    if (![0, 1, 2, 3].includes(step)) throw new RangeError();
    const points = Array.from({ length: step || 1 }, () => ({ x: next(), y: next() }));
    if (step === PATH_STEPS.move || rings.length === 0) rings.push([]);
    const ring = rings.at(-1)!;
    const controls = [ring.at(-1) ?? points[0], ...points];
    const chords = step > PATH_STEPS.line ? CHORDS.curve : 1;
    for (let i = 1; i <= chords; i++) ring.push(alongCurve(controls, i / chords));
  }
  return rings;
}

/** Null for lines, points and texts, which enclose nothing. */
function ringsOf(bytes: Buffer): Point[][] | null {
  const [type, pathLength] = [bytes[ROI_FIELDS.type], bytes.readInt32BE(ROI_FIELDS.pathLength)];
  if (pathLength > 0) return ringsOfPath(bytes, pathLength);
  if (!Object.values(ROI_TYPES).includes(type) || NO_AREA.includes(bytes.readUInt16BE(ROI_FIELDS.subtype)))
    return null;
  const isFine = (bytes.readUInt16BE(ROI_FIELDS.options) & SUB_PIXEL) !== 0;
  const [top, left, bottom, right] = [0, 2, 4, 6].map((at) => shortAt(bytes, ROI_FIELDS.top + at));
  if (type === ROI_TYPES.rectangle || type === ROI_TYPES.oval) {
    const fine = [0, 4, 8, 12].map((at) => bytes.readFloatBE(ROI_FIELDS.floatBounds + at));
    const [x, y, width, height] = isFine && fine[2] > 0 ? fine : [left, top, right - left, bottom - top];
    const angles = Array.from({ length: CHORDS.oval }, (_, i) => (2 * Math.PI * i) / CHORDS.oval);
    const corners =
      type === ROI_TYPES.oval
        ? angles.map((angle) => [Math.cos(angle), Math.sin(angle)])
        : [
            [-1, -1],
            [1, -1],
            [1, 1],
            [-1, 1],
          ];
    return [corners.map(([u, v]) => ({ x: x + (width * (1 + u)) / 2, y: y + (height * (1 + v)) / 2 }))];
  }
  // More corners than a short holds are counted where a rectangle has its fine bounds.
  const count = bytes.readUInt16BE(ROI_FIELDS.count) || bytes.readInt32BE(ROI_FIELDS.floatBounds);
  if (count < 0 || ROI_FIELDS.outline + 4 * count > bytes.length) throw new RangeError();
  const along = (i: number, origin: number): number =>
    isFine
      ? bytes.readFloatBE(ROI_FIELDS.outline + 4 * (count + i))
      : origin + shortAt(bytes, ROI_FIELDS.outline + 2 * i);
  return [Array.from({ length: count }, (_, i) => ({ x: along(i, left), y: along(count + i, top) }))];
}

/** By the even-odd rule. */
function pixelsOf(rings: readonly Point[][], size: Size): Stencil {
  if (!rings.flat().every(({ x, y }) => Number.isFinite(x + y))) throw new RangeError();
  return rings
    .map((ring) => polygonStencil(ring, size))
    .reduce((all, own) => subtract(union(all, own), intersection(all, own)), EMPTY_STENCIL);
}

/** From 1; 0 if the ROI is on no plane in particular. The ROI Manager's names start with the plane. */
function positionOf(bytes: Buffer, name: string): number {
  const second = bytes.readInt32BE(ROI_FIELDS.second);
  const [frame, slice] = [ROI_SECOND_FIELDS.frame, ROI_SECOND_FIELDS.slice].map((at) =>
    second > 0 && second + at + 4 <= bytes.length ? bytes.readInt32BE(second + at) : 0,
  );
  // A stack whose planes are called slices has them all on its first frame.
  const ofHyperstack = frame > 1 ? frame : slice || frame;
  return (
    ofHyperstack ||
    bytes.readInt32BE(ROI_FIELDS.position) ||
    Number(/^(\d{4,6})-\d{4,}-\d{4,}/.exec(name)?.[1] ?? 0)
  );
}

export function readRois(paths: readonly string[], context: AnnotationContext): Annotations {
  const { clip } = context;
  const found: Annotations = new Map();
  let skipped = 0;
  for (const path of paths) {
    const [bytes, name] = [readFileSync(path), stemOf(path)];
    if (bytes.toString('latin1', 0, 4) !== ROI_MAGIC)
      throw new InputError(`${path}: it is not an ImageJ ROI.`);
    let pixels: Stencil | null;
    let position: number;
    try {
      const rings = ringsOf(bytes);
      [pixels, position] = [rings && pixelsOf(rings, clip), positionOf(bytes, name)];
    } catch (error) {
      throw error instanceof RangeError
        ? new InputError(`${path}: this ImageJ ROI is damaged or cut short.`)
        : error;
    }
    const frame = position > 0 ? position - 1 - (clip.firstFrame ?? 0) : context.frameOf(path, '');
    const isInClip = frame >= 0 && frame < clip.stems.length;
    if (!isInClip && clip.firstFrame === undefined)
      throw new InputError(
        `${path}: it is on plane ${position}, but the clip has ${clip.stems.length} frames.`,
      );
    if (!pixels?.area) skipped++;
    if (!pixels?.area || !isInClip) continue;
    const id = ROI_NAME.exec(name)?.[1];
    const instance = { pixels, category: '', ...(id && { track: Number(id) }) };
    if (!found.get(frame)?.push(instance)) found.set(frame, [instance]);
  }
  if (skipped > 0)
    context.warn(`${skipped} of its ROIs enclose no pixels, as lines and points do, and are left out`);
  return found;
}
