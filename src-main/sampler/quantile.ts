import { filled, kernel } from '../kernels/kernel';

/** The ends of the central interval that holds `level` of the draws' distribution. Sorts them in place. */
export function credibleInterval(draws: Float32Array, level: number): [number, number] {
  draws.sort();
  return [quantile(draws, (1 - level) / 2), quantile(draws, (1 + level) / 2)];
}

/** The same at every vertex, from draws laid out as (draw, vertex). */
export function credibleBand(draws: Float32Array, vertices: number, level: number): Float32Array[] {
  const count = draws.length / vertices;
  const ends = [new Float32Array(vertices), new Float32Array(vertices)];
  kernel('endsOfDraws', draws, count, vertices, placeOf((1 - level) / 2, count), ...ends.map(filled));
  return ends;
}

/** The median-unbiased estimate (Hyndman and Fan's eighth), which does not narrow intervals of few draws. */
const placeOf = (p: number, count: number): number =>
  Math.min(count - 1, Math.max(0, (count + 1 / 3) * p - 2 / 3));

export function quantile(sorted: ArrayLike<number>, p: number): number {
  const place = placeOf(p, sorted.length);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.min(sorted.length - 1, below + 1)] - sorted[below]);
}
