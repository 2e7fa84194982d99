// From objects' maps to pixels. Everything works within the box that the maps cover, not the whole frame.
import {
  enclosingBox,
  FULL_SCALE,
  labelPixels,
  NO_BOX,
  planeOf,
  type Box,
  type IdPlane,
  type ObjectMaps,
} from '../engine';
import { indexIn, type Point } from '../geometry';

export const boxAround = (objects: readonly { readonly box: Box }[]): Box =>
  objects.reduce((all, { box }) => (box.height > 0 ? enclosingBox(all, box) : all), NO_BOX);

/** Values that cover a box, row by row. */
export interface Patch {
  readonly box: Box;
  readonly values: IdPlane;
}

/** Patches laid over one another, in a box that holds them all. What is 0 lets the earlier ones show. */
export function layered(patches: readonly Patch[], box: Box): Patch {
  const values = new Uint16Array(box.width * box.height);
  for (const { box: own, values: source } of patches)
    for (let row = 0, i = 0; row < own.height; row++) {
      const start = (own.y - box.y + row) * box.width + own.x - box.x;
      for (let at = start; at < start + own.width; at++, i++) if (source[i]) values[at] = source[i];
    }
  return { box, values };
}

/** The mask within `box`: of the probability, or of one end of the credible interval. */
export function maskIn(
  box: Box,
  objects: readonly ObjectMaps[],
  threshold: number,
  plane: 'probability' | 'lower' | 'upper',
): IdPlane {
  const moved = objects.map((object) => ({
    ...object,
    box: { ...object.box, x: object.box.x - box.x, y: object.box.y - box.y },
  }));
  return labelPixels(moved, box, threshold, plane);
}

/** The part within `box` of a plane that covers a frame of this width. */
export function cropTo(box: Box, plane: IdPlane, width: number): IdPlane {
  const part = new (plane instanceof Uint8Array ? Uint8Array : Uint16Array)(box.width * box.height);
  for (let row = 0; row < box.height; row++) {
    const start = (box.y + row) * width + box.x;
    part.set(plane.subarray(start, start + box.width), row * box.width);
  }
  return part;
}

/** A mask in which the objects with these ids have the pixels that `other` gives them. */
export function withObjectsOf(mask: IdPlane, other: IdPlane, ids: readonly number[]): IdPlane {
  const isTaken = new Uint8Array(2 ** 16);
  for (const id of ids) isTaken[id] = 1;
  const wide = other instanceof Uint16Array ? Uint16Array.from(mask) : mask;
  return wide.map((id, i) => (isTaken[other[i]] ? other[i] : isTaken[id] ? 0 : id));
}

/** For each pixel of `box`, the highest value of any object as a level from 0 to 255, reached at `top`. */
export function levelsIn(
  box: Box,
  objects: readonly ObjectMaps[],
  plane: 'probability' | 'interval',
  top: number,
): Uint8ClampedArray {
  const levels = new Uint8ClampedArray(box.width * box.height);
  const factor = 255 / (top * FULL_SCALE);
  for (const object of objects) {
    const { x, y, width, height } = object.box;
    const values = planeOf(object, plane);
    for (let row = 0; row < height; row++) {
      let at = (y - box.y + row) * box.width + x - box.x;
      for (let i = row * width; i < (row + 1) * width; i++, at++) {
        const level = values[i] * factor;
        if (level > levels[at]) levels[at] = level;
      }
    }
  }
  return levels;
}

export function colourIn(values: ArrayLike<number>, palette: Uint32Array, pixels: Uint32Array): void {
  for (let i = 0; i < pixels.length; i++) pixels[i] = palette[values[i]];
}

export interface Reading {
  readonly id: number;
  readonly probability: number;
  readonly lower: number;
  readonly upper: number;
}

/** The posterior of the likeliest object at a point, or of `favoured` in a tie; null if there are no objects. */
export function readingAt(objects: readonly ObjectMaps[], point: Point, favoured?: number): Reading | null {
  const readings = objects.map(({ id, box, probability, lower, upper }) => {
    const index = indexIn(box, point);
    const read = (plane: Uint16Array): number => (index === null ? 0 : plane[index] / FULL_SCALE);
    return { id, probability: read(probability), lower: read(lower), upper: read(upper) };
  });
  return (
    readings.sort(
      (a, b) => b.probability - a.probability || Number(b.id === favoured) - Number(a.id === favoured),
    )[0] ?? null
  );
}
