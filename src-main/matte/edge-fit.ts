// Where the picture's edge lies and how blurred it is, all round a ring. Both are posterior means, which move
// little when the picture changes little. The best fit would jump from frame to frame.
import { BLURS, type Edges, OFFSETS } from './edge-likelihood';
import { meanAlong, sumAlong } from './outline';

/** For each profile, in pixels. */
export interface EdgeFit {
  /** How far out from the mask's outline alpha is a half, and the standard deviation of that. */
  readonly offset: Float32Array;
  readonly error: Float32Array;
  /** The standard deviation of the blur. */
  readonly blur: Float32Array;
}

/** How far off a mask may be, as a share of the largest offset: drawn exactly, or tracked. The picture decides. */
const SPREADS = [0.04, 0.33];
/** A state is a blur and a spread. Both change slowly along the outline, and the offset quickly. */
const STATES = BLURS * SPREADS.length;
/** Profiles to either side that share an offset, and that share a state. */
const [OFFSET_RADIUS, STATE_RADIUS] = [2, 30];
/** Neighbouring profiles see much the same, so their evidence on each is worth only this share. */
const [OFFSET_WORTH, STATE_WORTH] = [0.2, 0.18];
/** How much the whole ring's evidence on the spread counts beside a stretch's own. */
const RING_WORTH = 1.6;
/** The prior, in nats a profile: for a tracked mask, and for each log of the blur away from one pixel. */
const [SPREAD_COST, BLUR_COST] = [0.02, 0.05];
/** Profiles to either side over which the fit is smoothed at the end. */
const [OFFSET_SMOOTHING, BLUR_SMOOTHING] = [1, 6];

export function fitEdge(edgeCosts: Float32Array, edges: Edges): EdgeFit {
  const { costs, means, squares } = sumOutOffsets(edgeCosts, edges);
  const count = costs.length / STATES;
  const pooled = sumAlong(costs, STATES, STATE_RADIUS).map((cost) => STATE_WORTH * cost);
  const ringCosts = spreadCosts(pooled);
  const [offset, error, blur] = [0, 1, 2].map(() => new Float32Array(count));
  const weights = new Float64Array(STATES);
  for (let profile = 0, at = 0; profile < count; profile++, at += STATES) {
    for (let state = 0; state < STATES; state++)
      weights[state] = pooled[at + state] + ringCosts[Math.floor(state / BLURS)];
    toWeights(weights);
    let mean = 0,
      square = 0,
      logBlur = 0;
    for (let state = 0; state < STATES; state++) {
      mean += weights[state] * means[at + state];
      square += weights[state] * squares[at + state];
      logBlur += weights[state] * Math.log(edges.blurs[state % BLURS]);
    }
    offset[profile] = mean;
    error[profile] = Math.sqrt(Math.max(0, square - mean * mean));
    blur[profile] = Math.exp(logBlur);
  }
  return { offset: meanAlong(offset, 1, OFFSET_SMOOTHING), error, blur: meanAlong(blur, 1, BLUR_SMOOTHING) };
}

/** (profile, spread, blur): each state's cost, and the mean offset and squared offset given that state. */
function sumOutOffsets(
  edgeCosts: Float32Array,
  { blurs, offsets }: Edges,
): Record<'costs' | 'means' | 'squares', Float32Array> {
  const priors = SPREADS.map((spread) => {
    const prior = Float64Array.from(
      offsets,
      (offset) => 0.5 * (offset / (spread * offsets[OFFSETS - 1])) ** 2,
    );
    toWeights(prior);
    return prior;
  });
  const blurCosts = blurs.map((blur) => BLUR_COST * Math.abs(Math.log(blur)));
  const pooled = sumAlong(edgeCosts, BLURS * OFFSETS, OFFSET_RADIUS);
  const rows = pooled.length / OFFSETS;
  const [costs, means, squares] = [0, 1, 2].map(() => new Float32Array(rows * SPREADS.length));
  const likelihoods = new Float64Array(OFFSETS);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < OFFSETS; i++) likelihoods[i] = OFFSET_WORTH * pooled[row * OFFSETS + i];
    const cost = toWeights(likelihoods) + blurCosts[row % BLURS];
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
      const at = Math.floor(row / BLURS) * STATES + spread * BLURS + (row % BLURS);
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
  const own = new Float64Array(BLURS);
  for (let row = 0; row < pooled.length / BLURS; row++) {
    own.set(pooled.subarray(row * BLURS, (row + 1) * BLURS));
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
