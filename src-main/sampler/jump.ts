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
  return 0.5 * (Math.log(precision * shrink) + projections[mode] ** 2 * shrink) - gamma;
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

/** Levels less likely than the best by this many nats are beneath double precision. */
const NEGLIGIBLE = 40;
let weights = new Float64Array(0);

/** An exact draw from p(k | z, c), whose logarithm is a running sum over the modes. */
const gibbs: Jump = (_k, state, random) => {
  const count = state.roughness.length;
  if (weights.length < count) weights = new Float64Array(count);
  let best = (weights[0] = 0);
  for (let mode = 1; mode < count; mode++) {
    best = Math.max(best, (weights[mode] = weights[mode - 1] + gainOf(mode, state)));
  }
  let total = 0;
  for (let i = 0; i < count; i++) {
    weights[i] = total += weights[i] > best - NEGLIGIBLE ? Math.exp(weights[i] - best) : 0;
  }
  const target = random.uniform() * total;
  let k = 1;
  while (k < count && weights[k - 1] < target) k++;
  return k;
};

/** k stays at K: with K = n, the untruncated prior. */
const none: Jump = (_k, state) => state.roughness.length;

export const JUMPS = { gibbs, walk, none };
