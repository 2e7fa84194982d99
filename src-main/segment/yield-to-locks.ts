import type { Size } from '../geometry';
import { forEachPixel } from '../matte/patch';
import { FULL_SCALE } from './planes';
import type { ObjectMaps } from './result';

function totalOf(objects: readonly ObjectMaps[], name: 'probability' | 'lower', frame: Size): Uint32Array {
  const total = new Uint32Array(frame.width * frame.height);
  for (const own of objects) forEachPixel(own.box, frame.width, (i, at) => (total[at] += own[name][i]));
  return total;
}

/** These objects' maps, with no more probability between them at any pixel than the locked ones leave. */
export function yieldToLocks(
  objects: readonly ObjectMaps[],
  locked: readonly ObjectMaps[],
  frame: Size,
): readonly ObjectMaps[] {
  if (locked.length === 0 || objects.length === 0) return objects;
  const [held, surelyHeld] = [totalOf(locked, 'probability', frame), totalOf(locked, 'lower', frame)];
  const claimed = totalOf(objects, 'probability', frame);
  return objects.map((own) => {
    const [probability, lower, upper] = [own.probability.slice(), own.lower.slice(), own.upper.slice()];
    forEachPixel(own.box, frame.width, (i, at) => {
      const room = Math.max(0, FULL_SCALE - held[at]);
      if (held[at] === 0 || claimed[at] <= room) return;
      probability[i] = (probability[i] * room) / claimed[at];
      lower[i] = (lower[i] * room) / claimed[at];
      upper[i] = Math.min(upper[i], Math.max(probability[i], FULL_SCALE - surelyHeld[at]));
    });
    return { ...own, probability, lower, upper };
  });
}
