// Tells a label image, in which each value is an object, from a matte, in which values are an object's soft edge.
import type { Tally } from './shades';

/** A filled region has at least this share of inner pixels. A soft edge or a halo has far fewer. */
export const FILLED = 0.3;
/** The share of the values that must lie as labels do. */
const MOST_VALUES = 0.8;
/** An object may be cut in two by another, but the value of an edge or of noise is strewn about. */
const MOST_PIECES = 2;
const FEWEST_PIXELS = 3;
/** A value stands alone if less than this share of its pixels touches anything but the ground. */
const ALONE = 0.1;

export const isFilled = ({ inner, pixels }: Tally): boolean => inner >= FILLED * pixels;

/** Whether nearly every shade fills a region of its own, as in a label image. */
function isCrisp(tallies: readonly Tally[]): boolean {
  const rarer = tallies.slice(2);
  const sum = (part: readonly Tally[]): number => part.reduce((total, { pixels }) => total + pixels, 0);
  const filled = rarer.filter(isFilled);
  return sum(filled) >= 0.8 * sum(rarer) && 2 * filled.length >= rarer.length;
}

interface Patch {
  /** Pixels whose value lies between those of two opposite neighbours. */
  sloping: number;
  touching: number;
  pieces: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

function patchesOf(values: ArrayLike<number>, width: number, ground: number): Map<number, Patch> {
  const patches = new Map<number, Patch>();
  const height = values.length / width;
  const seen = new Uint8Array(values.length);
  const at = (x: number, y: number): number =>
    x < 0 || x >= width || y < 0 || y >= height ? NaN : values[y * width + x];
  for (let start = 0; start < values.length; start++) {
    const value = values[start];
    if (seen[start] || value === ground) continue;
    const patch = patches.get(value) ?? {
      sloping: 0,
      touching: 0,
      pieces: 0,
      left: width,
      right: 0,
      top: height,
      bottom: 0,
    };
    patches.set(value, patch);
    patch.pieces++;
    seen[start] = 1;
    for (const stack = [start]; stack.length > 0;) {
      const i = stack.pop()!;
      const [x, y] = [i % width, Math.floor(i / width)];
      let touching = false;
      for (let dy = -1; dy <= 1; dy++) {
        for (let dx = -1; dx <= 1; dx++) {
          const [other, next] = [at(x + dx, y + dy), i + dy * width + dx];
          if (other !== value) touching ||= other !== ground && !Number.isNaN(other);
          else if (!seen[next]) seen[next] = Math.min(1, stack.push(next));
        }
      }
      const across = (at(x - 1, y) - value) * (at(x + 1, y) - value);
      patch.sloping += Number(across < 0 || (at(x, y - 1) - value) * (at(x, y + 1) - value) < 0);
      patch.touching += Number(touching);
      patch.left = Math.min(patch.left, x);
      patch.right = Math.max(patch.right, x);
      patch.top = Math.min(patch.top, y);
      patch.bottom = Math.max(patch.bottom, y);
    }
  }
  return patches;
}

const encloses = (outer: Patch, inner?: Patch): boolean =>
  !!inner &&
  outer.left <= inner.left &&
  outer.right >= inner.right &&
  outer.top <= inner.top &&
  outer.bottom >= inner.bottom;

/** Whether the values lie as objects do, however small or thin those are. */
export function liesAsLabels(values: ArrayLike<number>, width: number, tallies: readonly Tally[]): boolean {
  if (isCrisp(tallies)) return true;
  // The commonest value is the ground.
  const [ground, others] = [tallies[0], tallies.slice(1).sort((a, b) => a.shade - b.shade)];
  const patches = patchesOf(values, width, ground.shade);
  const labels = others.filter(({ shade, pixels }, i) => {
    const patch = patches.get(shade);
    if (!patch || 2 * patch.sloping > pixels) return false;
    if (patch.touching < ALONE * pixels) return true;
    // Each level of a wide soft edge is a ring around the next.
    return (
      patch.pieces <= MOST_PIECES &&
      pixels >= FEWEST_PIXELS &&
      !encloses(patch, patches.get(others[i + 1]?.shade))
    );
  });
  return labels.length >= MOST_VALUES * others.length;
}
