import type { Bounds } from '../../evidence/image/region';
import type { Shape } from '../../evidence/image/shape';
import { plus, type Shift } from '../../evidence/motion/shift';
import type { Sighting } from './sighting';

/** Frames on either side whose shapes set a window's size. */
export const WINDOW_FRAMES = 3;
/** The window's half size over the object's furthest reach from its centre. */
const WINDOW_MARGIN = 1.15;
/** Pixels added to that, so that a tiny object is not magnified without end. */
const WINDOW_PADDING = 4;

/** A sighting so many frames from the one in hand. */
export interface Nearby {
  readonly offset: number;
  readonly sighting: Sighting;
}

/** The frame's own sighting twice, or else the nearest on either side. */
function flanksIn(nearby: readonly Nearby[]): [Nearby, Nearby] {
  const before = nearby.findLast(({ offset }) => offset <= 0) ?? nearby[0];
  return [before, nearby.find(({ offset }) => offset >= 0) ?? before];
}

export function centreAmong(nearby: readonly Nearby[]): Shift {
  const [before, after] = flanksIn(nearby);
  const share = after === before ? 0 : -before.offset / (after.offset - before.offset);
  return plus(before.sighting.shape, plus(after.sighting.shape, before.sighting.shape, -1), share);
}

/**
 * The window of the grid in one frame. It follows the object, so that the time edges join like parts of it.
 * `nearby` holds the frame's own sighting, or else the nearest on either side, and any within `WINDOW_FRAMES`.
 */
export function windowFor(nearby: readonly Nearby[]): Bounds {
  const [[before, after], { x, y }] = [flanksIn(nearby), centreAmong(nearby)];
  const reach = (extent: (shape: Shape) => number): number => {
    let [sum, weights] = [0, 0];
    for (const { offset, sighting } of nearby) {
      const weight = Math.max(0.01, WINDOW_FRAMES + 1 - Math.abs(offset));
      sum += weight * extent(sighting.shape);
      weights += weight;
    }
    const own = after === before ? extent(before.sighting.shape) : 0;
    return Math.max((WINDOW_MARGIN * sum) / weights, own) + WINDOW_PADDING;
  };
  return {
    left: x - reach((shape) => shape.x - shape.bounds.left),
    right: x + reach((shape) => shape.bounds.right - shape.x),
    top: y - reach((shape) => shape.y - shape.bounds.top),
    bottom: y + reach((shape) => shape.bounds.bottom - shape.y),
  };
}
