// Where the picture's edge lies and how blurred it is, all round a ring. Both are posterior means, which move
// little when the picture changes little. The best fit would jump from frame to frame.
import { type Edges, OFFSETS } from './edge-likelihood';
import { meanAlong, sumAlong } from './outline';
import { BLURS, SHAPES } from './shapes';

/** For each profile, in pixels. */
export interface EdgeFit {
  /** How far out from the mask's outline alpha is a half, and the standard deviation of that. */
  readonly offset: Float32Array;
  readonly error: Float32Array;
  /** (profile, blur): each blur's share of the edge. */
  readonly shares: Float32Array;
  /** The geometric mean of the blurs. */
  readonly blur: Float32Array;
}

/** How far off a mask may be, as a share of the largest offset: drawn exactly, or tracked. The picture decides. */
const SPREADS = [0.04, 0.33];
/** A state is a shape and a spread. Both change slowly along the outline, and the offset quickly. */
const STATES = SHAPES.length * SPREADS.length;
/** Profiles to either side that share an offset, and that share a state. */
const [OFFSET_RADIUS, STATE_RADIUS] = [2, 30];
/** Neighbouring profiles see much the same, so their evidence on each is worth only this share. */
const [OFFSET_WORTH, STATE_WORTH] = [0.2, 0.18];
/** How much the whole ring's evidence on the spread counts beside a stretch's own. */
const RING_WORTH = 1.6;
/** The prior against a tracked mask, in nats a profile. */
const SPREAD_COST = 0.02;
/** Taken off each blur's share, so that a faint chance of a wide one puts no haze round a sharp edge. */
const LEAST_SHARE = 0.06;
/** Profiles to either side over which the fit is smoothed at the end. */
const [OFFSET_SMOOTHING, BLUR_SMOOTHING] = [1, 6];

export function fitEdge(edgeCosts: Float32Array, edges: Edges): EdgeFit {
  const { costs, means, squares } = sumOutOffsets(edgeCosts, edges.offsets);
  const count = costs.length / STATES;
  const pooled = sumAlong(costs, STATES, STATE_RADIUS).map((cost) => STATE_WORTH * cost);
  const ringCosts = spreadCosts(pooled);
  const [offset, error, shares] = [1, 1, BLURS].map((size) => new Float32Array(count * size));
  const weights = new Float64Array(STATES);
  for (let profile = 0, at = 0; profile < count; profile++, at += STATES) {
    for (let state = 0; state < STATES; state++)
      weights[state] = pooled[at + state] + ringCosts[Math.floor(state / SHAPES.length)];
    toWeights(weights);
    let mean = 0,
      square = 0;
    for (let state = 0; state < STATES; state++) {
      mean += weights[state] * means[at + state];
      square += weights[state] * squares[at + state];
      const shape = SHAPES[state % SHAPES.length];
      for (let i = 0; i < BLURS; i++) shares[profile * BLURS + i] += weights[state] * shape[i];
    }
    offset[profile] = mean;
    error[profile] = Math.sqrt(Math.max(0, square - mean * mean));
  }
  const smoothed = meanAlong(shares, BLURS, BLUR_SMOOTHING).map((share) => Math.max(0, share - LEAST_SHARE));
  const blur = offset.map((_, profile) => {
    const own = smoothed.subarray(profile * BLURS, (profile + 1) * BLURS);
    const total = own.reduce((sum, share) => sum + share);
    for (let i = 0; i < BLURS; i++) own[i] /= total;
    return Math.exp(own.reduce((sum, share, i) => sum + share * Math.log(edges.blurs[i]), 0));
  });
  return { offset: meanAlong(offset, 1, OFFSET_SMOOTHING), error, shares: smoothed, blur };
}

/** (profile, spread, shape): each state's cost, and the mean offset and squared offset given that state. */
function sumOutOffsets(
  edgeCosts: Float32Array,
  offsets: readonly number[],
): Record<'costs' | 'means' | 'squares', Float32Array> {
  const priors = SPREADS.map((spread) => {
    const prior = Float64Array.from(
      offsets,
      (offset) => 0.5 * (offset / (spread * offsets[OFFSETS - 1])) ** 2,
    );
    toWeights(prior);
    return prior;
  });
  const pooled = sumAlong(edgeCosts, SHAPES.length * OFFSETS, OFFSET_RADIUS);
  const rows = pooled.length / OFFSETS;
  const [costs, means, squares] = [0, 1, 2].map(() => new Float32Array(rows * SPREADS.length));
  const likelihoods = new Float64Array(OFFSETS);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < OFFSETS; i++) likelihoods[i] = OFFSET_WORTH * pooled[row * OFFSETS + i];
    const cost = toWeights(likelihoods);
    for (let spread = 0; spread < SPREADS.length; spread++) {
      let total = Number.MIN_VALUE,
        sum = 0,
        square = 0;
      for (let i = 0; i < OFFSETS; i++) {
        const weight = priors[spread][i] * likelihoods[i];
        total += weight;
        sum += weight * offsets[i];
        square += weight * offsets[i] * offsets[i];
      }
      const at = Math.floor(row / SHAPES.length) * STATES + spread * SHAPES.length + (row % SHAPES.length);
      costs[at] = cost - Math.log(total) + spread * SPREAD_COST;
      means[at] = sum / total;
      squares[at] = square / total;
    }
  }
  return { costs, means, squares };
}

/** Each spread's mean cost over the whole ring: a mask that is exact in one place is likely to be so in another. */
function spreadCosts(pooled: Float32Array): Float64Array {
  const costs = new Float64Array(SPREADS.length);
  const own = new Float64Array(SHAPES.length);
  for (let row = 0; row < pooled.length / SHAPES.length; row++) {
    own.set(pooled.subarray(row * SHAPES.length, (row + 1) * SHAPES.length));
    costs[row % SPREADS.length] += (RING_WORTH * toWeights(own) * STATES) / pooled.length;
  }
  return costs;
}

/** Turns costs, which are minus log-weights, into weights that sum to 1. Answers with the cost of their sum. */
function toWeights(values: Float64Array): number {
  let least = Infinity,
    total = 0;
  for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]);
  for (let i = 0; i < values.length; i++) total += values[i] = Math.exp(least - values[i]);
  for (let i = 0; i < values.length; i++) values[i] /= total;
  return least - Math.log(total);
}
