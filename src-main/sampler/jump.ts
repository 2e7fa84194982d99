import type { Random } from './random';

/** What the choice of k depends on, once g is integrated out. */
export interface Truncation {
  /** z'u for each of the K modes. */
  readonly projections: Float32Array;
  /** (lambda + 1/n^2)^q for each mode. */
  readonly roughness: Float64Array;
  readonly c: number;
  readonly gamma: number;
}

/** Draws the next k; null keeps k and g as they are. */
export type Jump = (k: number, state: Truncation, random: Random) => number | null;

/** log p(k = mode + 1 | z, c) - log p(k = mode | z, c). */
function gainOf(mode: number, { projections, roughness, c, gamma }: Truncation): number {
  const precision = c * roughness[mode];
  const shrink = 1 / (1 + precision);
  return 0.5 * (Math.log(precision * shrink) + projections[mode] * projections[mode] * shrink) - gamma;
}

/** The paper's reversible jump: k moves by Binomial(4, 1/2) - 2, and proposals outside 1..K are rejected. */
const walk: Jump = (k, state, random) => {
  const bits = random.word();
  const proposal = k - 2 + (bits & 1) + ((bits >> 1) & 1) + ((bits >> 2) & 1) + ((bits >> 3) & 1);
  if (proposal < 1 || proposal > state.roughness.length) return null;
  let logRatio = 0;
  for (let mode = k; mode < proposal; mode++) logRatio += gainOf(mode, state);
  for (let mode = proposal; mode < k; mode++) logRatio -= gainOf(mode, state);
  return Math.log(random.uniform()) <= logRatio ? proposal : null;
};

/** Levels less likely than the best by this many nats are beneath the resolution of a uniform draw. */
const NEGLIGIBLE = 30;
/** Modes that share one logarithm. */
const BLOCK = 16;
/** A running product is moved into the sum of logarithms before it can underflow. */
const TINY = 1e-100;

/**
 * With log p(k = 1) as 0: log p(k) for the first k of each block of levels, and a ceiling on it over the
 * block, which leaves out the terms that can only lower it.
 */
function surveyBlocks({ projections, roughness, c, gamma }: Truncation): [number[], number[]] {
  const [starts, ceilings]: number[][] = [[], []];
  for (let first = 0, level = 0; first < roughness.length; first += BLOCK) {
    const end = Math.min(first + BLOCK + 1, roughness.length);
    let fit = 0;
    let penalty = 0;
    let product = 1;
    for (let mode = first + 1; mode < end; mode++) {
      const precision = c * roughness[mode];
      const shrink = 1 / (1 + precision);
      fit += projections[mode] * projections[mode] * shrink;
      product *= precision * shrink;
      if (product < TINY) {
        penalty += Math.log(product);
        product = 1;
      }
    }
    starts.push(level);
    ceilings.push(level + fit / 2);
    level += (fit + penalty + Math.log(product)) / 2 - gamma * BLOCK;
  }
  return [starts, ceilings];
}

let scratch = new Float64Array(0);

/** An exact draw from p(k | z, c), whose logarithm is a running sum over the modes. */
const gibbs: Jump = (_k, state, random) => {
  const count = state.roughness.length;
  const [starts, ceilings] = surveyBlocks(state);
  let best = starts.reduce((most, level) => Math.max(most, level));
  const plausible = (ceiling: number): boolean => ceiling >= best - NEGLIGIBLE;
  const first = ceilings.findIndex(plausible) * BLOCK;
  const end = Math.min(count, (ceilings.findLastIndex(plausible) + 1) * BLOCK);

  if (scratch.length < count) scratch = new Float64Array(count);
  const weights = scratch;
  weights[first] = starts[first / BLOCK];
  for (let mode = first + 1; mode < end; mode++) {
    weights[mode] = weights[mode - 1] + gainOf(mode, state);
    if (weights[mode] > best) best = weights[mode];
  }
  let total = 0;
  for (let i = first; i < end; i++) {
    weights[i] = total += weights[i] > best - NEGLIGIBLE ? Math.exp(weights[i] - best) : 0;
  }
  const target = random.uniform() * total;
  let k = first + 1;
  while (k < end && weights[k - 1] < target) k++;
  return k;
};

/** k stays at K: with K = n, the untruncated prior. */
const none: Jump = (_k, state) => state.roughness.length;

export const JUMPS = { gibbs, walk, none };
