import type { Box } from '../../geometry';
import { floats } from '../../kernels/scratch-planes';
import { forEachRow, unpack, type Stencil } from '../../marks/stencil';
import { scaled } from '../image/filters';
import {
  boundsOfBox,
  enclosing,
  padded,
  regionOver,
  type Bounds,
  type Field,
  type Region,
  type Size,
} from '../image/region';
import { resample } from '../image/resample';
import { SURE } from '../score';

/** What the marks on one frame say of one object, short of a whole mask. */
export interface Hints {
  readonly paint: Stencil;
  /** Pixels that are not this object. */
  readonly against: Stencil;
  readonly box?: Box;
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
