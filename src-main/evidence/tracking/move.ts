// The motion of an object as a whole, by which its outline can be carried on while part of it is hidden.
import { clamp } from '../image/region';
import type { Shape } from '../image/shape';
import type { Flow } from '../motion/flow';
import type { Shift } from '../motion/local-flow';
import { fitFlow } from '../motion/robust-fit';
import type { Sighting } from './sighting';

/** A shift of the point `from`, with a stretch about it along each axis. */
export interface Move {
  readonly from: Shift;
  readonly by: Shift;
  readonly stretch: Shift;
}

/** The share of an object's cells that must be found again for its stretch to be measured. */
const FEWEST_MATCHED = 0.2;
/** The most that it is believed to stretch or shrink in a frame. */
const MOST_STRETCH = 0.1;

export const shiftOnly = (by: Shift): Move => ({ from: { x: 0, y: 0 }, by, stretch: { x: 1, y: 1 } });

/** Refines an object's rough shift, by what remains of the flow `back` at the cells where it was found again. */
export function moveOf(shape: Shape, shift: Shift, back: Flow, matched: Int32Array): Move {
  const { x, y, width, height, stepX, stepY } = back.region;
  if (matched.length * stepX * stepY <= FEWEST_MATCHED * shape.area) return shiftOnly(shift);
  const [u, v] = fitFlow(back, matched, (across, down) => [1, across, down]);
  const across = (shape.x + shift.x - x) / (width * stepX) - 0.5;
  const down = (shape.y + shift.y - y) / (height * stepY) - 0.5;
  const atCentre = (fit: number[]): number => fit[0] + fit[1] * across + fit[2] * down;
  const stretch = (slope: number): number => clamp(1 / (1 + slope), 1 - MOST_STRETCH, 1 + MOST_STRETCH);
  return {
    from: shape,
    by: { x: shift.x - atCentre(u) * stepX, y: shift.y - atCentre(v) * stepY },
    stretch: { x: stretch(u[1] / width), y: stretch(v[2] / height) },
  };
}

export function moved({ score, shape }: Sighting, { from, by, stretch }: Move): Sighting {
  const toX = (x: number): number => from.x + by.x + (x - from.x) * stretch.x;
  const toY = (y: number): number => from.y + by.y + (y - from.y) * stretch.y;
  const { x, y, stepX, stepY } = score.region;
  const { left, top, right, bottom } = shape.bounds;
  return {
    score: {
      region: { ...score.region, x: toX(x), y: toY(y), stepX: stepX * stretch.x, stepY: stepY * stretch.y },
      data: score.data,
    },
    shape: {
      area: shape.area * stretch.x * stretch.y,
      x: toX(shape.x),
      y: toY(shape.y),
      spreadX: shape.spreadX * stretch.x,
      spreadY: shape.spreadY * stretch.y,
      bounds: { left: toX(left), top: toY(top), right: toX(right), bottom: toY(bottom) },
    },
  };
}
