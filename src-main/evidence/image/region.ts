import type { Box, Size } from '../../geometry';

/** A rectangle of a frame, cut into cells. Lengths are in frame pixels; (0, 0) is the frame's corner. */
export interface Region {
  readonly x: number;
  readonly y: number;
  readonly stepX: number;
  readonly stepY: number;
  /** In cells. */
  readonly width: number;
  readonly height: number;
}

export type { Size };

export interface Bounds {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A number for each cell of a region, row by row. Beyond the region, its border is repeated. */
export interface Field {
  readonly region: Region;
  readonly data: Float32Array;
}

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;

export const cellCount = (size: Size): number => size.width * size.height;

export const frameBounds = (frame: Size): Bounds => ({
  left: 0,
  top: 0,
  right: frame.width,
  bottom: frame.height,
});

export const regionBounds = (region: Region): Bounds => ({
  left: region.x,
  top: region.y,
  right: region.x + region.width * region.stepX,
  bottom: region.y + region.height * region.stepY,
});

export const boundsArea = (bounds: Bounds): number =>
  (bounds.right - bounds.left) * (bounds.bottom - bounds.top);

export const enclosing = (a: Bounds, b: Bounds): Bounds => ({
  left: Math.min(a.left, b.left),
  top: Math.min(a.top, b.top),
  right: Math.max(a.right, b.right),
  bottom: Math.max(a.bottom, b.bottom),
});

/** The whole pixels of the frame within `margin` of the bounds; never fewer than one. */
export function padded(bounds: Bounds, margin: number, frame: Size): Bounds {
  const left = clamp(Math.floor(bounds.left - margin), 0, frame.width - 1);
  const top = clamp(Math.floor(bounds.top - margin), 0, frame.height - 1);
  return {
    left,
    top,
    right: clamp(Math.ceil(bounds.right + margin), left + 1, frame.width),
    bottom: clamp(Math.ceil(bounds.bottom + margin), top + 1, frame.height),
  };
}

export function divide(bounds: Bounds, { width, height }: Size): Region {
  const stepX = (bounds.right - bounds.left) / width;
  const stepY = (bounds.bottom - bounds.top) / height;
  return { x: bounds.left, y: bounds.top, stepX, stepY, width, height };
}

/** Cuts the bounds into cells of about `step` pixels: larger ones if there would be over `maxCells`. */
export function regionOver(bounds: Bounds, step: number, maxCells = Infinity): Region {
  const side = Math.max(step, Math.sqrt(boundsArea(bounds) / maxCells));
  return divide(bounds, {
    width: Math.max(1, Math.round((bounds.right - bounds.left) / side)),
    height: Math.max(1, Math.round((bounds.bottom - bounds.top) / side)),
  });
}

/** `region` with its lengths counted in the cells of `other`. */
export const relativeTo = (region: Region, other: Region): Region => ({
  x: (region.x - other.x) / other.stepX,
  y: (region.y - other.y) / other.stepY,
  stepX: region.stepX / other.stepX,
  stepY: region.stepY / other.stepY,
  width: region.width,
  height: region.height,
});

/** The index of the region's cell nearest to a point of the frame. */
export function cellAt(region: Region, x: number, y: number): number {
  const column = clamp(Math.floor((x - region.x) / region.stepX), 0, region.width - 1);
  return clamp(Math.floor((y - region.y) / region.stepY), 0, region.height - 1) * region.width + column;
}

/** Calls `visit` with each cell's index and the frame coordinates of its centre. */
export function forEachCell(region: Region, visit: (cell: number, x: number, y: number) => void): void {
  for (let row = 0, cell = 0; row < region.height; row++) {
    const y = region.y + (row + 0.5) * region.stepY;
    for (let column = 0; column < region.width; column++) {
      visit(cell++, region.x + (column + 0.5) * region.stepX, y);
    }
  }
}

export const meet = (a: Bounds, b: Bounds): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const boundsOfBox = ({ x, y, width, height }: Box): Bounds => ({
  left: x,
  top: y,
  right: x + width,
  bottom: y + height,
});

/** The region with more of its own cells, so as to reach the bounds. A field keeps its values on them. */
export function extended(region: Region, { left, top, right, bottom }: Bounds): Region {
  const [own, { stepX, stepY }] = [regionBounds(region), region];
  const cells = (length: number, step: number): number => Math.max(0, Math.round(length / step));
  const [before, above] = [cells(own.left - left, stepX), cells(own.top - top, stepY)];
  return {
    ...region,
    x: region.x - before * stepX,
    y: region.y - above * stepY,
    width: region.width + before + cells(right - own.right, stepX),
    height: region.height + above + cells(bottom - own.bottom, stepY),
  };
}
