import { blur, multiplied, scaled, sumOf } from '../src-main/evidence/image/filters';
import {
  clamp,
  forEachCell,
  padded,
  regionOver,
  type Field,
  type Region,
  type Size,
} from '../src-main/evidence/image/region';
import { shapeOf, type Shape } from '../src-main/evidence/image/shape';
import { scoreOn, SURE } from '../src-main/evidence/score';
import { noise } from '../src-main/examples/texture';
import type { Dice } from './scenes/dice';

/** Pixels of background around a true mask, so that it can be resampled coarsely. */
const BORDER = 8;

/** One object's true mask, as 0 and 1 on the pixels around it. */
export interface Truth extends Field {
  readonly shape: Shape | null;
}

export function truthOf(ids: Uint8Array, id: number, size: Size): Truth {
  const [first, last] = [ids.indexOf(id), ids.lastIndexOf(id)].map((i) =>
    Math.max(0, Math.floor(i / size.width)),
  );
  const rows = Array.from({ length: last - first + 1 }, (_, k) =>
    ids.subarray((first + k) * size.width, (first + k + 1) * size.width),
  );
  const left = Math.min(size.width, ...rows.map((row) => row.indexOf(id) >>> 0));
  const right = Math.max(left, ...rows.map((row) => row.lastIndexOf(id) + 1));
  const region = regionOver(padded({ left, top: first, right, bottom: last + 1 }, BORDER, size), 1);
  const data = new Float32Array(region.width * region.height);
  for (let row = 0, i = 0; row < region.height; row++) {
    const start = (region.y + row) * size.width + region.x;
    for (let column = 0; column < region.width; column++) data[i++] = ids[start + column] === id ? 1 : 0;
  }
  return { region, data, shape: shapeOf({ region, data }) };
}

export function iouWith(truth: Truth, score: Field | null): number {
  if (!score) return Number(!truth.shape);
  const [mask, cell] = [scaled(score.data, 1e6, 0, 0, 1), score.region.stepX * score.region.stepY];
  const both = cell * sumOf(multiplied(scoreOn(truth, score.region, 0), mask));
  return (both + 1e-6) / ((truth.shape?.area ?? 0) + cell * sumOf(mask) - both + 1e-6);
}

export interface Ellipse {
  readonly x: number;
  readonly y: number;
  readonly across: number;
  readonly down: number;
}

/** Somewhere within a shape's bounds, with half axes of up to `most` times its size. */
export function ellipseIn({ bounds, area }: Shape, most: number, dice: Dice): Ellipse {
  const [x, y] = [dice.between(bounds.left, bounds.right), dice.between(bounds.top, bounds.bottom)];
  const [across, down] = [0, 1].map(() => Math.sqrt(area) * dice.scale(0.1, most));
  return { x, y, across, down };
}

/** Turns an ellipse of a score, or what `within` covers of it, to the side of the log-odds given. */
export function blot(
  { region, data }: Field,
  { x, y, across, down }: Ellipse,
  odds: number,
  within?: Truth,
): void {
  const [sign, shares] = [Math.sign(odds), within && scoreOn(within, region, 0)];
  forEachCell(region, (cell, px, py) => {
    const depth = 12 * (1 - Math.sqrt(((px - x) / across) ** 2 + ((py - y) / down) ** 2));
    const inside = Math.min(sign * odds, depth, shares ? SURE * (2 * shares[cell] - 1) : SURE);
    if (inside > sign * data[cell]) data[cell] = sign * inside;
  });
}

/** A score for a mask of shares whose outline is off by a few cells, here outwards and there inwards. */
export function roughened(shares: Float32Array, region: Region, cells: number, dice: Dice): Float32Array {
  const soft = blur(shares, region, Math.ceil(cells));
  const [salt, grain] = [dice.word(), dice.scale(8, 40)];
  return soft.map((share, i) => {
    const error =
      share > 0.001 && share < 0.999
        ? noise((i % region.width) / grain, i / region.width / grain, salt) - 0.5
        : 0;
    return clamp(2 * SURE * (share - 0.5 + 0.9 * error), -SURE, SURE);
  });
}
