/** The ends of the central interval that holds `level` of the draws' distribution. Sorts them in place. */
export function credibleInterval(draws: Float32Array, level: number): [number, number] {
  draws.sort();
  return [quantile(draws, (1 - level) / 2), quantile(draws, (1 + level) / 2)];
}

/** The median-unbiased estimate (Hyndman and Fan's eighth), which does not narrow intervals of few draws. */
export function quantile(sorted: ArrayLike<number>, p: number): number {
  const last = sorted.length - 1;
  const place = Math.min(last, Math.max(0, (sorted.length + 1 / 3) * p - 2 / 3));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.min(last, below + 1)] - sorted[below]);
}
