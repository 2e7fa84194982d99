// Split R-hat and effective sample size, as in Gelman et al., Bayesian Data Analysis (3rd ed.), 11.4-11.5.

type Series = Float64Array | Float32Array;

interface Halves {
  /** Each half chain less its mean. */
  readonly centred: Float64Array[];
  readonly length: number;
  /** W, and the estimate of the posterior variance that adds the spread between chains to it. */
  readonly within: number;
  readonly pooled: number;
}

const mean = (values: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
};

function split(chains: readonly Series[]): Halves {
  const length = chains[0].length >> 1;
  const halves = chains.flatMap((chain) => [
    chain.subarray(0, length),
    chain.subarray(chain.length - length),
  ]);
  const means = halves.map(mean);
  const centred = halves.map((half, i) => new Float64Array(half).map((value) => value - means[i]));
  const biased = mean(centred.map((half) => mean(half.map((value) => value * value))));
  const centre = mean(means);
  const between = (mean(means.map((value) => (value - centre) ** 2)) * means.length) / (means.length - 1);
  return { centred, length, within: (biased * length) / (length - 1), pooled: biased + between };
}

/** Near 1 when the chains, and the two halves of each, agree. NaN for a constant or too short a series. */
export function splitRhat(chains: readonly Series[]): number {
  const { within, pooled } = split(chains);
  return Math.sqrt(pooled / within);
}

/** How many independent draws the chains are worth, by Geyer's initial monotone sequence. NaN like R-hat. */
export function effectiveSampleSize(chains: readonly Series[]): number {
  const { centred, length, within, pooled } = split(chains);
  if (!(pooled > 0) || length < 2) return NaN;
  const autocorrelation = (lag: number): number => {
    let sum = 0;
    for (const half of centred) for (let i = lag; i < length; i++) sum += half[i] * half[i - lag];
    return lag === 0 ? 1 : 1 - (within - sum / (length * centred.length)) / pooled;
  };
  let time = -1;
  for (let lag = 0, pair = Infinity; lag + 1 < length; lag += 2) {
    pair = Math.min(pair, autocorrelation(lag) + autocorrelation(lag + 1));
    if (pair <= 0) break;
    time += 2 * pair;
  }
  return (length * centred.length) / Math.max(time, 1);
}
