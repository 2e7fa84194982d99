import type { Point, Size } from '../geometry';
import { coverPolygon, firstPixel, type Cover } from '../marks/polygon';
import type { Drawing } from './schemas';

/** Takes the pixels from `start` up to `end` of a plane. Spans lie within a row, and may overlap. */
type Visit = (start: number, end: number) => void;
type Disc = Point & { radius: number };

/** In pixels: half a pixel's diagonal, so that the finest brush marks the pixel under it and leaves no gap. */
const MIN_RADIUS = 0.7072;

function coverDisc({ x, y, radius }: Disc, height: number, cover: Cover): void {
  for (let row = firstPixel(y - radius, height); row < firstPixel(y + radius, height); row++) {
    const half = Math.sqrt(Math.max(0, radius ** 2 - (row + 0.5 - y) ** 2));
    cover(row, x - half, x + half);
  }
}

/** The quadrilateral between the outer tangents of two discs; empty if one holds the other. */
function between(from: Disc, to: Disc): Point[] {
  const distance = Math.hypot(to.x - from.x, to.y - from.y);
  if (distance <= Math.abs(from.radius - to.radius)) return [];
  const heading = Math.atan2(to.y - from.y, to.x - from.x);
  const spread = Math.acos((from.radius - to.radius) / distance);
  const touch = ({ x, y, radius }: Disc, side: number): Point => ({
    x: x + radius * Math.cos(heading + side * spread),
    y: y + radius * Math.sin(heading + side * spread),
  });
  return [touch(from, 1), touch(to, 1), touch(to, -1), touch(from, -1)];
}

/** Visits the pixels of a frame whose centres lie in a shape. */
export function rasterise(shape: Drawing, { width, height }: Size, visit: Visit): void {
  const cover: Cover = (row, left, right) => {
    const [start, end] = [firstPixel(left, width), firstPixel(right, width)];
    if (start < end) visit(row * width + start, row * width + end);
  };
  if (shape.kind === 'polygon') return coverPolygon(shape.points, height, cover);
  const discs = shape.points.map((point) => ({ ...point, radius: Math.max(MIN_RADIUS, point.radius) }));
  discs.forEach((disc, index) => {
    coverDisc(disc, height, cover);
    if (index > 0) coverPolygon(between(discs[index - 1], disc), height, cover);
  });
}
