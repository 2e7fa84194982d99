import type { Bounds } from '../../evidence/image/region';
import type { Shape } from '../../evidence/image/shape';
import type { Nearby } from './gaps';

/** Frames on either side whose shapes set a window's size. */
export const WINDOW_FRAMES = 3;
/** The window's half size over the object's furthest reach from its centre. */
const WINDOW_MARGIN = 1.15;
/** Pixels added to that, so that a tiny object is not magnified without end. */
const WINDOW_PADDING = 4;

/**
 * The window of the grid in one frame. It follows the object, so that the time edges join like parts of it.
 * `sightings` holds the frame's own, or else the nearest on either side, and any within `WINDOW_FRAMES`.
 */
export function windowFor(nearby: readonly Nearby[]): Bounds {
  const sightings = nearby.map(({ offset, sighting: { shape } }) => ({ offset, shape }));
  const before = sightings.findLast(({ offset }) => offset <= 0) ?? sightings[0];
  const after = sightings.find(({ offset }) => offset >= 0) ?? before;
  const share = after === before ? 0 : -before.offset / (after.offset - before.offset);
  const x = before.shape.x + share * (after.shape.x - before.shape.x);
  const y = before.shape.y + share * (after.shape.y - before.shape.y);

  const reach = (extent: (shape: Shape) => number): number => {
    let [sum, weights] = [0, 0];
    for (const { offset, shape } of sightings) {
      const weight = Math.max(0.01, WINDOW_FRAMES + 1 - Math.abs(offset));
      sum += weight * extent(shape);
      weights += weight;
    }
    const own = after === before ? extent(before.shape) : 0;
    return Math.max((WINDOW_MARGIN * sum) / weights, own) + WINDOW_PADDING;
  };
  return {
    left: x - reach((shape) => shape.x - shape.bounds.left),
    right: x + reach((shape) => shape.bounds.right - shape.x),
    top: y - reach((shape) => shape.y - shape.bounds.top),
    bottom: y + reach((shape) => shape.bounds.bottom - shape.y),
  };
}
