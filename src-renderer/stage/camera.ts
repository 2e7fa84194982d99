// The geometry of looking at a frame through a pane. Panes are measured in the screen's own pixels.
import { clamp, type Point, type Size } from '../geometry';

export interface Camera {
  /** Screen pixels for each pixel of the frame. */
  readonly scale: number;
  /** The point of the frame in the middle of the pane. */
  readonly centre: Point;
}

const LARGEST_SCALE = 64;
/** How far past the fitted size one can zoom out. */
const SMALLEST_SHARE = 0.25;
/** In screen pixels. */
const MARGIN = 8;

export function fitted(frame: Size, pane: Size): Camera {
  const room = (side: keyof Size): number => Math.max(1, pane[side] - 2 * MARGIN) / frame[side];
  return {
    scale: Math.min(LARGEST_SCALE, room('width'), room('height')),
    centre: { x: frame.width / 2, y: frame.height / 2 },
  };
}

/** Where the frame's top left corner is: on a whole screen pixel, so that whole scales are exact. */
export const originOf = ({ scale, centre }: Camera, pane: Size): Point => ({
  x: Math.round(pane.width / 2 - centre.x * scale),
  y: Math.round(pane.height / 2 - centre.y * scale),
});

export function toFrame(camera: Camera, pane: Size, point: Point): Point {
  const origin = originOf(camera, pane);
  return { x: (point.x - origin.x) / camera.scale, y: (point.y - origin.y) / camera.scale };
}

/** The middle of the pane stays on the frame, so the picture cannot be lost. */
const centred = (scale: number, x: number, y: number, frame: Size): Camera => ({
  scale,
  centre: { x: clamp(x, 0, frame.width), y: clamp(y, 0, frame.height) },
});

/** Changes the scale and keeps `anchor`, a point of the frame, where it is on screen. */
export function zoomed(camera: Camera, wanted: number, anchor: Point, frame: Size, pane: Size): Camera {
  const scale = clamp(wanted, Math.min(1, fitted(frame, pane).scale * SMALLEST_SHARE), LARGEST_SCALE);
  const toward = (axis: keyof Point): number =>
    anchor[axis] + ((camera.centre[axis] - anchor[axis]) * camera.scale) / scale;
  return centred(scale, toward('x'), toward('y'), frame);
}

export const panned = ({ scale, centre }: Camera, by: Point, frame: Size): Camera =>
  centred(scale, centre.x - by.x / scale, centre.y - by.y / scale, frame);

const STOPS = [
  1 / 32,
  1 / 16,
  1 / 8,
  1 / 4,
  1 / 3,
  1 / 2,
  2 / 3,
  1,
  1.5,
  2,
  3,
  4,
  6,
  8,
  12,
  16,
  24,
  32,
  48,
  64,
];

/** The next round scale above or below. */
export const nextStop = (scale: number, direction: 1 | -1): number =>
  (direction > 0
    ? STOPS.find((stop) => stop > scale * 1.01)
    : STOPS.findLast((stop) => stop < scale / 1.01)) ?? scale;

/** The grid that shows three maps largest. Two by two has room for a fourth. */
export function splitGrid(frame: Size, stage: Size): { columns: number; rows: number } {
  const grids = [
    { columns: 3, rows: 1 },
    { columns: 1, rows: 3 },
    { columns: 2, rows: 2 },
  ];
  const scaleIn = ({ columns, rows }: (typeof grids)[number]): number =>
    Math.min(stage.width / columns / frame.width, stage.height / rows / frame.height);
  return grids.reduce((best, grid) => (scaleIn(grid) > scaleIn(best) ? grid : best));
}
