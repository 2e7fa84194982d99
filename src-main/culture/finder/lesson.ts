// A sheet with what is known of each of its cells, and more such sheets made by pasting its objects together.
import { padded, boundsOfBox, divide, regionBounds, type Region } from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { nearestSeeds, squaredDistance } from '../../matte/distance';
import { unpack, type Stencil } from '../../marks/stencil';
import type { Box } from '../../geometry';
import type { Random } from '../../sampler/random';
import { PASS } from './basins';
import { RADIUS, type Sheet } from './sheet';

/** In cells: how much of its surroundings an object takes along when it is pasted. */
const HALO = 4;
/** Where its halo is at least this, an object's rim is known to be no part of another that is unmarked. */
const RIM = 0.9;
const COLLAGE = { side: 160, clusters: 14 };
/** The range of a pasted object's contrast and of its size, and the most that it is stretched. */
const [GAINS, SCALES, STRETCH] = [[0.1, 1.6], [0.6, 1.25], 1.3];
/** The share of a pasted object that may lie on others. */
const OVERLAP = 0.03;

/** One object, in a box of the grid. */
export interface Figure {
  readonly box: Box;
  /** Its share of each cell. */
  readonly inside: Float32Array;
  /** From 0 at its outline to 1 in its middle. */
  readonly depth: Float32Array;
  /** The depth that a part behind a waist would have on its own; 0 without any. */
  readonly limb: number;
  /** 1 on it, falling to 0 over `HALO`. */
  readonly halo: Float32Array;
}

export interface Lesson extends Sheet {
  /** As in a `Figure`, for all of them. */
  readonly inside: Float32Array;
  readonly depth: Float32Array;
  /** For each cell, one of `KNOWN`. */
  readonly known: Uint8Array;
}

/** What is known of a cell. Unmarked cells are mostly ground, and those that are left out may be anything. */
export const KNOWN = { unmarked: 0, figure: 1, rejected: 2, leftOut: 3 } as const;

/** Each value lowered to the lowest on its best way to the highest, so that a tail behind a waist is no second object. */
function withOnePeak(values: Float32Array, width: number): Float32Array {
  const peak = values.reduce((best, value, cell) => (value > values[best] ? cell : best), 0);
  const lowered = new Float32Array(values.length);
  lowered[peak] = values[peak];
  const waiting = [peak];
  for (const cell of waiting) {
    for (const row of [cell - width, cell, cell + width]) {
      for (
        let next = row - Number(cell % width > 0);
        next <= row + Number(cell % width < width - 1);
        next++
      ) {
        const reached = Math.min(lowered[cell], values[next]);
        if (reached > lowered[next]) lowered[waiting[waiting.push(next) - 1]] = reached;
      }
    }
  }
  return lowered;
}

export function figureOf(mask: Stencil, grid: Region): Figure {
  const { stepX, stepY } = grid;
  const { left, top, right, bottom } = boundsOfBox(mask.box);
  const inCells = { left: left / stepX, top: top / stepY, right: right / stepX, bottom: bottom / stepY };
  const near = padded(inCells, HALO, grid);
  const box = { x: near.left, y: near.top, width: near.right - near.left, height: near.bottom - near.top };
  const cells = { ...box, x: box.x * stepX, y: box.y * stepY, stepX, stepY };
  const frame = { width: Math.round(grid.width * stepX), height: Math.round(grid.height * stepY) };
  const around = padded(regionBounds(cells), 1, frame);
  const pixels = divide(around, { width: around.right - around.left, height: around.bottom - around.top });
  const inside = resampleField({ region: pixels, data: Float32Array.from(unpack(mask, pixels)) }, cells);
  const distanceFrom = (isSeed: (share: number) => boolean): Float32Array =>
    Float32Array.from(
      nearestSeeds(
        inside.map((share) => Number(isSeed(share))),
        box,
      ),
      (seed, cell) => (seed < 0 ? RADIUS : Math.sqrt(squaredDistance(seed, cell, box.width))),
    );
  const distance = distanceFrom((share) => share < 0.5).map((own, cell) =>
    Math.max(0, own + inside[cell] - 1.2),
  );
  const deepest = distance.reduce((a, b) => Math.max(a, b), 0.1);
  const halo = distanceFrom((share) => share >= 0.5).map((own) => Math.max(0, Math.min(1, (HALO - own) / 2)));
  const lowered = withOnePeak(distance, box.width);
  const limb = distance.reduce(
    (most, own, cell) => (lowered[cell] < PASS * own ? Math.max(most, own) : most),
    0,
  );
  return { box, inside, depth: lowered.map((own) => own / deepest), limb: limb / deepest, halo };
}

/** Calls `visit` with the place in the figure's box and the place in the sheet of each cell near the figure. */
export function forEachNear(
  { box, halo }: Figure,
  width: number,
  visit: (own: number, at: number) => void,
): void {
  for (let y = 0, own = 0; y < box.height; y++)
    for (let x = 0; x < box.width; x++, own++) if (halo[own] > 0) visit(own, (box.y + y) * width + box.x + x);
}

export function lessonOf(sheet: Sheet, figures: readonly Figure[]): Lesson {
  const count = sheet.width * sheet.height;
  const [inside, depth, known] = [new Float32Array(count), new Float32Array(count), new Uint8Array(count)];
  for (const figure of figures) {
    forEachNear(figure, sheet.width, (own, at) => {
      inside[at] = Math.min(1, inside[at] + figure.inside[own]);
      depth[at] = Math.max(depth[at], figure.depth[own]);
      if (figure.halo[own] >= RIM) known[at] = KNOWN.figure;
    });
  }
  return { ...sheet, inside, depth, known };
}

function cropOf(lesson: Lesson, random: Random): Lesson {
  const [width, height] = [Math.min(lesson.width, COLLAGE.side), Math.min(lesson.height, COLLAGE.side)];
  const [left, top] = [
    random.word() % (lesson.width - width + 1),
    random.word() % (lesson.height - height + 1),
  ];
  const cut = <Plane extends Float32Array | Uint8Array>(plane: Plane, into: Plane): Plane => {
    for (let y = 0, from = top * lesson.width + left; y < height; y++, from += lesson.width)
      into.set(plane.subarray(from, from + width), y * width);
    return into;
  };
  const floats = (plane: Float32Array): Float32Array => cut(plane, new Float32Array(width * height));
  // What was known here is learnt from the lesson itself.
  const known = cut(lesson.known, new Uint8Array(width * height)).map((own) => own && KNOWN.leftOut);
  return {
    width,
    height,
    channels: lesson.channels.map(floats),
    inside: floats(lesson.inside),
    depth: floats(lesson.depth),
    known,
  };
}

function interpolated(plane: Float32Array, width: number, x: number, y: number): number {
  const at = (y | 0) * width + (x | 0);
  const [u, v] = [x % 1, y % 1];
  return (
    (1 - v) * ((1 - u) * plane[at] + u * plane[at + 1]) +
    v * ((1 - u) * plane[at + width] + u * plane[at + width + 1])
  );
}

/** A figure that is turned, stretched and dimmed, as a list of its cells around its middle. */
type Sprite = { x: number; y: number; halo: number; inside: number; depth: number; values: number[] }[];

function spriteOf(source: Lesson, figure: Figure, gain: number, random: Random): Sprite {
  const { box } = figure;
  const scale = between(SCALES, random);
  const stretch = between([1 / STRETCH, STRETCH], random);
  const angle = 2 * Math.PI * random.uniform();
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const reach = Math.ceil((scale * STRETCH * Math.max(box.width, box.height)) / 2);
  const sprite: Sprite = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const u = box.width / 2 + ((cos * x + sin * y) * stretch) / scale;
      const v = box.height / 2 + (cos * y - sin * x) / stretch / scale;
      if (u < 0 || v < 0 || u >= box.width - 1 || v >= box.height - 1) continue;
      const halo = interpolated(figure.halo, box.width, u, v);
      if (halo === 0) continue;
      const inside = interpolated(figure.inside, box.width, u, v);
      const others = interpolated(source.inside, source.width, box.x + u, box.y + v) - inside;
      const weight = gain * halo * (1 - others);
      const values = source.channels.map(
        (plane) => weight * interpolated(plane, source.width, box.x + u, box.y + v),
      );
      sprite.push({ x, y, halo, inside, depth: interpolated(figure.depth, box.width, u, v), values });
    }
  }
  return sprite;
}

const between = ([low, high]: readonly number[], random: Random): number =>
  low * (high / low) ** random.uniform();

/** Pastes a sprite unless it would lie on something. Answers whether it did. */
function paste(onto: Lesson, sprite: Sprite, left: number, top: number): boolean {
  const { width, height } = onto;
  const placeOf = ({ x, y }: Sprite[number]): number =>
    left + x < 0 || left + x >= width || top + y < 0 || top + y >= height ? -1 : (top + y) * width + left + x;
  let [area, shared] = [0, 0];
  for (const cell of sprite) {
    if (placeOf(cell) < 0) continue;
    area += cell.inside;
    shared += cell.inside * onto.inside[placeOf(cell)];
  }
  if (shared > OVERLAP * area) return false;
  for (const cell of sprite) {
    const at = placeOf(cell);
    if (at < 0) continue;
    // Objects that touch hide each other's halo rather than shine through it.
    const [above, below] = [1 - onto.inside[at] * (1 - cell.inside), 1 - cell.inside * onto.inside[at]];
    onto.channels.forEach((plane, c) => (plane[at] = below * plane[at] + above * cell.values[c]));
    onto.inside[at] = Math.min(1, onto.inside[at] + cell.inside);
    onto.depth[at] = Math.max(onto.depth[at], cell.depth);
    if (cell.halo >= RIM) onto.known[at] = KNOWN.figure;
  }
  return true;
}

/**
 * Part of a lesson with its figures pasted in, singly and in clumps, at other sizes and contrasts. A few examples
 * seldom touch, and are seldom as small as a daughter or as dim as the dimmest.
 */
export function collageOf(lesson: Lesson, figures: readonly Figure[], random: Random): Lesson {
  const collage = cropOf(lesson, random);
  for (let cluster = 0; cluster < COLLAGE.clusters; cluster++) {
    const [x, y] = [collage.width * random.uniform(), collage.height * random.uniform()];
    const gain = Math.max(between(GAINS, random), cluster % 2 ? between(GAINS, random) : 0);
    for (let count = 1 + (random.word() % 4); count > 0; count--) {
      const figure = figures[random.word() % figures.length];
      const sprite = spriteOf(lesson, figure, gain * between([0.75, 1.3], random), random);
      const angle = 2 * Math.PI * random.uniform();
      for (let away = 0; away < 3 * RADIUS; away++)
        if (
          paste(
            collage,
            sprite,
            Math.round(x + away * Math.cos(angle)),
            Math.round(y + away * Math.sin(angle)),
          )
        )
          break;
    }
  }
  return collage;
}
