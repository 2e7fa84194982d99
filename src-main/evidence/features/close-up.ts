// A close-up is the region on which the networks see an object.
import { boundsArea, clamp, divide, enclosing, padded, regionBounds } from '../image/region';
import type { Bounds, Field, Region, Size } from '../image/region';
import type { Shape } from '../image/shape';

/** The sizes of close-ups, as the side of a square with as many cells. Few shapes let training run in batches. */
const SIDES = [64, 96, 128, 192, 256];
/** A shape is a blob if its area is this share of a disc's with the same spread: an ellipse of 2 to 1 just is. */
const BLOB = 0.8;
/** The fewest cells across a blob. */
const BLOB_CELLS = 18;
/** An object with less than this share of its close-up is thin or scattered, and gets a larger one. */
const SPARSE = { share: 0.05, side: 384 };
const ASPECTS = [1 / 2.4, 1 / 1.55, 1, 1.55, 2.4];
/** The networks halve a close-up five times. */
const SIDE_UNIT = 32;
/** Context around an object: a share of its size, and pixels more. */
const MARGIN = { share: 0.25, pixels: 12 };

/** A mask along this share of a side of its close-up needs a wider one. */
const CUT_OFF_SHARE = 0.06;

const nearestRatio = (choices: readonly number[], wanted: number): number =>
  choices.reduce((a, b) => (Math.abs(Math.log(b / wanted)) < Math.abs(Math.log(a / wanted)) ? b : a));

export const toSideUnits = (cells: number): number => SIDE_UNIT * Math.max(1, Math.round(cells / SIDE_UNIT));

/** What is known of an object, beyond its bounds, that decides how many cells it needs. */
export interface Bulk {
  readonly area: number;
  readonly isBlob: boolean;
}

const UNKNOWN: Bulk = { area: Infinity, isBlob: false };

export const bulkOf = ({ area, spreadX, spreadY }: Shape): Bulk => ({
  area,
  isBlob: area >= BLOB * 2 * Math.PI * (spreadX ** 2 + spreadY ** 2),
});

/**
 * A close-up of exactly these bounds. Small ones are magnified, since the embedding has one cell to 8 by 8 of these,
 * and limbs or straps would vanish. A blob has none, so a small one takes few cells.
 */
export function closeUpOf(bounds: Bounds, { area, isBlob } = UNKNOWN): Region {
  const extent = boundsArea(bounds);
  const isSparse = area < SPARSE.share * extent && extent > SPARSE.side ** 2;
  const magnified = 26 * extent ** 0.21;
  const plain = Math.max(0.1 * extent ** 0.69, BLOB_CELLS * Math.sqrt(extent / area));
  const side = isSparse ? SPARSE.side : nearestRatio(SIDES, isBlob ? Math.min(magnified, plain) : magnified);
  const stretch = Math.sqrt(
    nearestRatio(ASPECTS, (bounds.right - bounds.left) / (bounds.bottom - bounds.top)),
  );
  return divide(bounds, { width: toSideUnits(side * stretch), height: toSideUnits(side / stretch) });
}

/** The close-up for an object with these bounds, kept within the frame. `slack` widens it by so many pixels. */
export function closeUpAround(bounds: Bounds, frame: Size, slack = 0, bulk = UNKNOWN): Region {
  const margin = MARGIN.share * Math.sqrt(boundsArea(bounds)) + MARGIN.pixels + slack;
  const within = {
    left: Math.min(bounds.left, frame.width),
    top: Math.min(bounds.top, frame.height),
    right: clamp(bounds.right, 0, frame.width),
    bottom: clamp(bounds.bottom, 0, frame.height),
  };
  return closeUpOf(padded(within, margin, frame), bulk);
}

/** The same close-up on more cells, or on fewer. */
export const rescaled = (region: Region, factor: number): Region =>
  divide(regionBounds(region), {
    width: toSideUnits(factor * region.width),
    height: toSideUnits(factor * region.height),
  });

/** The share of the bounds around two close-ups that the smaller one covers. */
export function coverage(first: Region, second: Region): number {
  const [a, b] = [regionBounds(first), regionBounds(second)];
  return Math.min(boundsArea(a), boundsArea(b)) / boundsArea(enclosing(a, b));
}

/** Whether a mask runs into a side of its close-up that is not the frame's. */
export function isCutOff({ region, data }: Field, frame: Size): boolean {
  const { width, height } = region;
  const { left, top, right, bottom } = regionBounds(region);
  const sides = [
    [left, 0, width, height],
    [frame.width - right, width - 1, width, height],
    [top, 0, 1, width],
    [frame.height - bottom, (height - 1) * width, 1, width],
  ];
  return sides.some(([room, first, step, count]) => {
    let inside = 0;
    for (let i = 0; i < count; i++) if (data[first + i * step] > 0) inside++;
    return room > 1 && inside > CUT_OFF_SHARE * count;
  });
}

/** The cells of a network's layer at this stride: they are centred on cell 0, stride, 2 stride, ... */
export const strided = (region: Region, stride: number): Region => ({
  x: region.x - ((stride - 1) / 2) * region.stepX,
  y: region.y - ((stride - 1) / 2) * region.stepY,
  stepX: region.stepX * stride,
  stepY: region.stepY * stride,
  width: region.width / stride,
  height: region.height / stride,
});

/** The indices of the cells on which those of twice the stride are centred. */
export function everyOtherCell({ width, height }: Size): Int32Array {
  const cells = new Int32Array((width * height) / 4);
  for (let row = 0, i = 0; row < height; row += 2)
    for (let column = 0; column < width; column += 2) cells[i++] = row * width + column;
  return cells;
}
