import type { Box } from '../../geometry';
import { floats } from '../../kernels/scratch-planes';
import type { Level, Prompt } from '../../marks/marks';
import { forEachRow, unpack, type Stencil } from '../../marks/stencil';
import { scaled } from '../image/filters';
import {
  boundsOfBox,
  clamp,
  divide,
  enclosing,
  forEachCell,
  meet,
  padded,
  regionBounds,
  regionOver,
  relativeTo,
  type Bounds,
  type Field,
  type Region,
  type Size,
} from '../image/region';
import { resample } from '../image/resample';
import { SURE } from '../score';

/** What marks another object on the same frame. */
export type RivalPrompt = Pick<Prompt, 'paint' | 'box' | 'mask'>;

/** What the marks on one frame say of one object, short of a whole mask. */
export interface Hints {
  readonly paint: Stencil;
  /** Pixels that are not this object. */
  readonly against: Stencil;
  readonly box?: Box;
  readonly level: Level;
  readonly rivals: readonly RivalPrompt[];
}

/** The proposer was trained with no more rivals than this, and each takes time. */
const MOST_RIVALS = 3;
/** The cells along each side on which a rival's marks are looked for. */
const COARSE = { width: 32, height: 32 };

/** The hints with only the rivals whose marks show in a close-up, the nearest first. No other can change the mask. */
export function hintsIn(region: Region, hints: Hints): Hints {
  const cells = divide(regionBounds(region), COARSE);
  const own = hintBounds(hints) ?? regionBounds(region);
  const [x, y] = [(own.left + own.right) / 2, (own.top + own.bottom) / 2];
  const distanceOf = ({ paint, box, mask }: RivalPrompt): number => {
    const marked = [paint, mask].flatMap((stencil) => (stencil ? touchedCells(stencil, cells) : []));
    if (box) marked.push(boxShares(box, cells));
    let least = Infinity;
    forEachCell(cells, (cell, px, py) => {
      if (marked.some((plane) => plane[cell] > 0)) least = Math.min(least, Math.hypot(px - x, py - y));
    });
    return least;
  };
  const rivals = hints.rivals
    .filter(({ paint, box, mask }) =>
      [paint?.box, box, mask?.box].some((own) => own && meet(boundsOfBox(own), regionBounds(region))),
    )
    .map((rival) => ({ rival, distance: distanceOf(rival) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance);
  return { ...hints, rivals: rivals.slice(0, MOST_RIVALS).map(({ rival }) => rival) };
}

/** What must lie in any close-up of the object; null if the hints only say where it is not. */
export function hintBounds({ paint, box }: Hints): Bounds | null {
  const parts = [...(paint.area ? [paint.box] : []), ...(box ? [box] : [])].map(boundsOfBox);
  return parts.length ? parts.reduce(enclosing) : null;
}

/** 1 in each cell that the stencil touches, so that a hairline in a large frame still counts. */
export function touchedCells(stencil: Stencil, { x, y, stepX, stepY, width, height }: Region): Float32Array {
  const plane = floats(width * height);
  // A cell that only grazes a pixel is not touched.
  const inset = Math.min(1, stepX, stepY) / 4;
  forEachRow(stencil, (row, left, right) => {
    const [start, end] = [
      Math.max(0, Math.floor((left + inset - x) / stepX)),
      Math.min(width, Math.ceil((right - inset - x) / stepX)),
    ];
    const last = Math.min(height, Math.ceil((row + 1 - inset - y) / stepY));
    for (let line = Math.max(0, Math.floor((row + inset - y) / stepY)); line < last && start < end; line++)
      plane.fill(1, line * width + start, line * width + end);
  });
  return plane;
}

/** The share of each cell that the stencil covers. */
export function coveredShares(stencil: Stencil, region: Region): Float32Array {
  const { x, y, width, height } = stencil.box;
  const pixels = { x: x - 1, y: y - 1, stepX: 1, stepY: 1, width: width + 2, height: height + 2 };
  return resample({ ...pixels, channels: 1, data: unpack(stencil, pixels) }, relativeTo(region, pixels))[0];
}

/** The share of each cell that lies in the box. */
export function boxShares(box: Box, region: Region): Float32Array {
  const { left, top, right, bottom } = boundsOfBox(box);
  const shares = floats(region.width * region.height);
  const within = (place: number, start: number, end: number, step: number): number =>
    clamp(Math.min(place - start, end - place) / step + 0.5, 0, 1);
  forEachCell(region, (cell, x, y) => {
    shares[cell] = within(x, left, right, region.stepX) * within(y, top, bottom, region.stepY);
  });
  return shares;
}

/** The most cells of a score that comes from a whole mask. */
export const MASK_CELLS = 400_000;
/** Cells of background around it. */
const BORDER = 4;

/** A mask that leaves no doubt, as a score. */
export function scoreOfMask(mask: Stencil, frame: Size): Field {
  const { stepX } = regionOver(boundsOfBox(mask.box), 1, MASK_CELLS);
  const bounds = padded(boundsOfBox(mask.box), BORDER * stepX, frame);
  const [pixels, region] = [regionOver(bounds, 1), regionOver(bounds, 1, MASK_CELLS)];
  const [shares] = resample(
    { ...pixels, channels: 1, data: unpack(mask, pixels) },
    { ...region, x: 0, y: 0 },
  );
  return { region, data: scaled(shares, 2 * SURE, -SURE) };
}
