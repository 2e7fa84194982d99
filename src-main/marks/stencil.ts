import { createHash } from 'node:crypto';
import { boxOfFrame, commonBox, enclosingBox, NO_BOX, type Box, type Size } from '../geometry';

/** A set of a frame's pixels. It is plain data, and is never changed in place. */
export interface Stencil {
  /** The smallest that holds the pixels. */
  readonly box: Box;
  /** Over the box, row by row: how many pixels are out, then in, then out... It ends with some that are in. */
  readonly runs: Uint32Array;
  readonly area: number;
  /** Equal for equal sets, so it can stand for this one in a cache key. */
  readonly hash: string;
}

/** Takes the pixels of row `y` from column `left` up to `right`. */
export type RowVisitor = (y: number, left: number, right: number) => void;

/** From triples of y, left and right, in reading order. */
function stencilOfRows(rows: readonly number[]): Stencil {
  let [left, right] = [Infinity, 0];
  for (let i = 0; i < rows.length; i += 3) {
    left = Math.min(left, rows[i + 1]);
    right = Math.max(right, rows[i + 2]);
  }
  const box = rows.length
    ? { x: left, y: rows[0], width: right - left, height: rows[rows.length - 3] + 1 - rows[0] }
    : NO_BOX;
  const lengths: number[] = [];
  let [end, area] = [0, 0];
  for (let i = 0; i < rows.length; i += 3) {
    const start = (rows[i] - box.y) * box.width + rows[i + 1] - box.x;
    const length = rows[i + 2] - rows[i + 1];
    if (start === end && i > 0) lengths[lengths.length - 1] += length;
    else lengths.push(start - end, length);
    end = start + length;
    area += length;
  }
  const runs = Uint32Array.from(lengths);
  const hash = createHash('sha256').update(`${box.x} ${box.y} ${box.width} `).update(runs);
  return { box, runs, area, hash: hash.digest('base64url').slice(0, 22) };
}

export const EMPTY_STENCIL = stencilOfRows([]);

/** For each value but 0 in a plane that covers `extent` (a box, or a whole frame), the pixels that have it. */
export function stencilsByValue(plane: ArrayLike<number>, extent: Box | Size): Map<number, Stencil> {
  const { x, y, width, height } = 'x' in extent ? extent : boxOfFrame(extent);
  const rows = new Map<number, number[]>();
  for (let row = 0; row < height; row++) {
    const first = row * width;
    for (let start = 0, end: number; start < width; start = end) {
      const value = plane[first + start];
      for (end = start + 1; end < width && plane[first + end] === value;) end++;
      if (!value) continue;
      if (!rows.has(value)) rows.set(value, []);
      rows.get(value)!.push(y + row, x + start, x + end);
    }
  }
  return new Map([...rows].sort(([a], [b]) => a - b).map(([value, own]) => [value, stencilOfRows(own)]));
}

/** The pixels that are not 0 in a plane that covers `extent`. */
export function stencilOf(plane: ArrayLike<number>, extent: Box | Size): Stencil {
  const binary = new Uint8Array(plane.length);
  for (let i = 0; i < plane.length; i++) if (plane[i]) binary[i] = 1;
  return stencilsByValue(binary, extent).get(1) ?? EMPTY_STENCIL;
}

/** From runs as a stencil holds them, over any box. */
export function stencilOfRuns(box: Box, runs: ArrayLike<number>): Stencil {
  const rows: number[] = [];
  forEachRow({ box, runs }, (y, left, right) => rows.push(y, left, right));
  return stencilOfRows(rows);
}

export function forEachRow({ box, runs }: { box: Box; runs: ArrayLike<number> }, visit: RowVisitor): void {
  for (let i = 0, at = 0; i + 1 < runs.length; i += 2) {
    at += runs[i];
    for (const end = at + runs[i + 1]; at < end;) {
      const [row, column] = [Math.floor(at / box.width), at % box.width];
      const length = Math.min(end - at, box.width - column);
      visit(box.y + row, box.x + column, box.x + column + length);
      at += length;
    }
  }
}

/** Sets the stencil's pixels to `value` in a plane that covers `extent`. Those outside it are left out. */
export function stamp<Plane extends { fill(value: number, start: number, end: number): unknown }>(
  plane: Plane,
  extent: Box | Size,
  stencil: Stencil | undefined,
  value: number,
): Plane {
  const box = 'x' in extent ? extent : boxOfFrame(extent);
  if (!stencil || commonBox(box, stencil.box).width === 0) return plane;
  forEachRow(stencil, (y, left, right) => {
    const [start, end] = [Math.max(0, left - box.x), Math.min(box.width, right - box.x)];
    const first = (y - box.y) * box.width;
    if (y >= box.y && y < box.y + box.height && start < end) plane.fill(value, first + start, first + end);
  });
  return plane;
}

/** 1 in the stencil and 0 elsewhere, over its own box unless another extent is given. */
export function unpack(stencil: Stencil, extent: Box | Size = stencil.box): Uint8Array {
  return stamp(new Uint8Array(extent.width * extent.height), extent, stencil, 1);
}

export function union(a = EMPTY_STENCIL, b = EMPTY_STENCIL): Stencil {
  if (a.area === 0 || b.area === 0) return a.area === 0 ? b : a;
  const box = enclosingBox(a.box, b.box);
  return stencilOf(stamp(unpack(a, box), box, b, 1), box);
}

/** The very same `a` if nothing is taken from it. */
export function subtract(a = EMPTY_STENCIL, b = EMPTY_STENCIL): Stencil {
  return intersects(a, b) ? stencilOf(stamp(unpack(a), a.box, b, 0), a.box) : a;
}

export function intersection(a = EMPTY_STENCIL, b = EMPTY_STENCIL): Stencil {
  const box = commonBox(a.box, b.box);
  if (box.width === 0) return EMPTY_STENCIL;
  const [own, other] = [unpack(a, box), unpack(b, box)];
  for (let i = 0; i < own.length; i++) own[i] &= other[i];
  return stencilOf(own, box);
}

export const intersects = (a?: Stencil, b?: Stencil): boolean => intersection(a, b).area > 0;

export function contains(
  { box, runs }: Stencil = EMPTY_STENCIL,
  { x, y }: { x: number; y: number },
): boolean {
  if (x < box.x || x >= box.x + box.width || y < box.y) return false;
  let rest = (y - box.y) * box.width + x - box.x;
  for (let i = 0; i < runs.length; i++) if ((rest -= runs[i]) < 0) return i % 2 === 1;
  return false;
}

/** A pixel of a stencil that has some, from the middle of its middle row: a dot's centre. */
export function middlePixel(stencil: Stencil): { x: number; y: number } {
  let [rest, middle] = [stencil.area >> 1, { x: 0, y: 0 }];
  forEachRow(stencil, (y, left, right) => {
    if (rest >= 0) middle = { x: (left + right - 1) >> 1, y };
    rest -= right - left;
  });
  return middle;
}

/** The mean column and row of the pixels; null if there are none. */
export function centroidOf(stencil: Stencil): { x: number; y: number } | null {
  let [sumX, sumY] = [0, 0];
  forEachRow(stencil, (y, left, right) => {
    sumX += ((right - left) * (left + right - 1)) / 2;
    sumY += (right - left) * y;
  });
  return stencil.area ? { x: sumX / stencil.area, y: sumY / stencil.area } : null;
}
