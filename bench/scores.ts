// The measures of the DAVIS benchmark (Perazzi et al., 2016), on masks of 0 and 1.
import { distanceFrom } from '../src-main/evidence/image/distance';
import type { Size } from '../src-main/evidence/image/region';

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** J: intersection over union; 1 if both masks are empty. */
export function regionScore(found: Uint8Array, truth: Uint8Array): number {
  let [both, either] = [0, 0];
  for (let i = 0; i < truth.length; i++) {
    both += found[i] & truth[i];
    either += found[i] | truth[i];
  }
  return either ? both / either : 1;
}

/** The pixels that differ from their neighbour to the right, below, or both. */
function boundaryOf(mask: Uint8Array, { width, height }: Size): Uint8Array {
  const boundary = new Uint8Array(mask.length);
  for (let y = 0; y < height; y++) {
    const down = y < height - 1 ? width : 0;
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const right = x < width - 1 ? 1 : 0;
      boundary[i] =
        (mask[i] ^ mask[i + right]) | (mask[i] ^ mask[i + down]) | (mask[i] ^ mask[i + right + down]);
    }
  }
  return boundary;
}

/** F: the harmonic mean of how much of each boundary lies within 0.8% of the diagonal of the other. */
export function boundaryScore(found: Uint8Array, truth: Uint8Array, size: Size): number {
  const tolerance = Math.ceil(0.008 * Math.hypot(size.width, size.height));
  const matched = (own: Uint8Array, other: Uint8Array): number => {
    const distance = distanceFrom(other, size);
    let [near, all] = [0, 0];
    for (let i = own.indexOf(1); i >= 0; i = own.indexOf(1, i + 1), all++)
      if (distance[i] <= tolerance) near++;
    return all ? near / all : 1;
  };
  const [ours, theirs] = [boundaryOf(found, size), boundaryOf(truth, size)];
  const [precision, recall] = [matched(ours, theirs), matched(theirs, ours)];
  return precision + recall ? (2 * precision * recall) / (precision + recall) : 0;
}

/** Ties share the mean of their ranks. */
function ranksOf(values: readonly number[]): number[] {
  const sorted = [...values].sort((a, b) => a - b);
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
}

/** Spearman's; 0 if either series is constant. */
export function rankCorrelation(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [first, second].map((values) =>
    ranksOf(values).map((rank) => rank - (values.length - 1) / 2),
  );
  const dot = (x: number[], y: number[]): number => x.reduce((sum, value, i) => sum + value * y[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}
