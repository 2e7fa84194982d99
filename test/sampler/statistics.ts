export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Kolmogorov and Smirnov's statistic, times the root of the count. A true distribution is under 1.95 in 99.9%. */
export function kolmogorov(draws, cdf) {
  const sorted = Float64Array.from(draws).sort();
  const distance = (most, value, i) => Math.max(most, Math.abs(cdf(value) - (i + 0.5) / sorted.length));
  return sorted.reduce(distance, 0) * Math.sqrt(sorted.length);
}

/** The distribution function of an unscaled density on [low, high], by the midpoint rule. */
export function integrate(density, low, high, steps = 20_000) {
  const width = (high - low) / steps;
  const sums = [0];
  for (let i = 0; i < steps; i++) sums.push(sums[i] + density(low + (i + 0.5) * width));
  return (x) => sums[Math.min(steps, Math.max(0, Math.round((x - low) / width)))] / sums[steps];
}
