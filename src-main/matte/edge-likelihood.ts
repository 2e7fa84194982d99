// How well each of a set of blurred edges explains a profile. The steps between its samples are the edge's own
// steps plus those of the two textures, each as strong as its share of the pixel, with heavy tails.
import { sumAlong } from './outline';
import { distanceAt, type Profiles, SAMPLES, SIDE } from './profiles';
import { alphaAt, blursFor, SHAPES } from './shapes';

export const OFFSETS = 17;
const EDGES = SHAPES.length * OFFSETS;
const STEPS = SAMPLES - 1;
/** The blur that sampling between pixels adds, in pixels. */
const SAMPLING_BLUR = 0.35;
/** Steps follow Student's t with these degrees of freedom. A colour's three channels are worth this many. */
const [FREEDOM, COLOUR_DIMENSIONS] = [3, 2];
/** The standard deviation of a step where the picture is flat, on a scale of 255. */
const NOISE = 1.5;
/** No real edge has just the ramp's shape. Its steps may be off by this share. */
const SHAPE_ERROR = 0.1;
/** A large step may be another edge, so in fitting the contrast it weighs less, by this power of its energy. */
const DISTRUST = 0.25;
/** What a sharper edge pays for being able to explain any one step, in nats for each log of its steepness. */
const STEEPNESS_COST = 0.2;
/** Texture is measured from this many steps off the outline, and over this many profiles to either side. */
const [TEXTURE_CLEARANCE, TEXTURE_RADIUS] = [5, 3];
/** A texture's variance over the geometric mean of its squared steps. */
const TEXTURE_GAIN = 2;

/** The edges that are tried: every shape at every offset from the mask's outline. */
export interface Edges {
  /** Standard deviations and distances out from the outline, in pixels. */
  readonly blurs: readonly number[];
  readonly offsets: readonly number[];
  /** What evens out the steps' lengths. */
  readonly scales: Float32Array;
  /** (shape, offset, step): how far alpha falls over the step, scaled, and its value half-way. */
  readonly falls: Float32Array;
  readonly alphas: Float32Array;
  /** (shape, offset): the steps over which alpha falls, the end excluded. */
  readonly starts: Uint8Array;
  readonly ends: Uint8Array;
}

export function edgesFor(band: number): Edges {
  const blurs = blursFor(band);
  const sampled = blurs.map((blur) => Math.hypot(blur, SAMPLING_BLUR));
  const offsets = Array.from({ length: OFFSETS }, (_, i) =>
    distanceAt(SIDE + (i - (OFFSETS - 1) / 2) / 2, band),
  );
  const places = Array.from({ length: SAMPLES }, (_, sample) => distanceAt(sample, band));
  const scales = Float32Array.from({ length: STEPS }, (_, step) => (places[step + 1] - places[step]) ** -0.5);
  const [falls, alphas] = [new Float32Array(EDGES * STEPS), new Float32Array(EDGES * STEPS)];
  const [starts, ends] = [new Uint8Array(EDGES).fill(STEPS), new Uint8Array(EDGES)];
  for (let edge = 0; edge < starts.length; edge++) {
    const shape = SHAPES[Math.floor(edge / OFFSETS)];
    const alpha = places.map((place) => alphaAt(place - offsets[edge % OFFSETS], sampled, shape));
    for (let step = 0; step < STEPS; step++) {
      if (alpha[step] === alpha[step + 1]) continue;
      falls[edge * STEPS + step] = scales[step] * (alpha[step] - alpha[step + 1]);
      alphas[edge * STEPS + step] = (alpha[step] + alpha[step + 1]) / 2;
      starts[edge] = Math.min(starts[edge], step);
      ends[edge] = step + 1;
    }
  }
  return { blurs, offsets, scales, falls, alphas, starts, ends };
}

/** (profile, shape, offset): minus the log-likelihood, less a constant for each profile. */
export function edgeCosts(profiles: Profiles, edges: Edges, channels: number): Float32Array {
  const { count, first, last } = profiles;
  const { falls, alphas, starts, ends } = edges;
  const steps = stepsOf(profiles, edges.scales);
  const textures = texturesOf(profiles, steps);
  const dimensions = channels === 1 ? 1 : COLOUR_DIMENSIONS;
  const tail = (FREEDOM + dimensions) / 2;
  const noise = NOISE ** 2;
  const costs = new Float32Array(count * EDGES);
  const [allInner, allOuter] = [new Float64Array(SAMPLES), new Float64Array(SAMPLES)];
  const trust = new Float32Array(STEPS);
  for (let profile = 0; profile < count; profile++) {
    const [inner, outer] = [textures[2 * profile], textures[2 * profile + 1]];
    const origin = profile * STEPS * 3;
    // Running costs of the steps as pure object and as pure background, for the parts beyond an edge.
    for (let step = 0; step < STEPS; step++) {
      const usable = step >= first[profile] && step < last[profile];
      const energy = energyOf(steps, origin + 3 * step);
      const cost = (variance: number): number =>
        usable ? tail * Math.log(1 + energy / variance) + (dimensions / 2) * Math.log(variance) : 0;
      allInner[step + 1] = allInner[step] + cost(inner + noise);
      allOuter[step + 1] = allOuter[step] + cost(outer + noise);
      trust[step] = (energy + inner + outer + noise) ** -DISTRUST;
    }
    for (let edge = 0; edge < EDGES; edge++) {
      const start = Math.max(starts[edge], first[profile]);
      const end = Math.min(ends[edge], last[profile]);
      let norm = 1e-9,
        a = 0,
        b = 0,
        c = 0,
        size = 0;
      for (let step = start, at = origin + 3 * start; step < end; step++, at += 3) {
        const fall = falls[edge * STEPS + step];
        const weight = fall * trust[step];
        norm += weight * fall;
        size += fall * fall;
        a += weight * steps[at];
        b += weight * steps[at + 1];
        c += weight * steps[at + 2];
      }
      a /= norm;
      b /= norm;
      c /= norm;
      const slack = SHAPE_ERROR ** 2 * (a * a + b * b + c * c);
      let misfits = 1,
        variances = 1;
      for (let step = start, at = origin + 3 * start; step < end; step++, at += 3) {
        const fall = falls[edge * STEPS + step];
        const alpha = alphas[edge * STEPS + step];
        const variance =
          noise + alpha * alpha * inner + (1 - alpha) * (1 - alpha) * outer + slack * fall * fall;
        const x = steps[at] - a * fall,
          y = steps[at + 1] - b * fall,
          z = steps[at + 2] - c * fall;
        misfits *= variance + x * x + y * y + z * z;
        variances *= variance;
      }
      // The products spare a logarithm for each step.
      costs[profile * EDGES + edge] =
        tail * Math.log(misfits) -
        (FREEDOM / 2) * Math.log(variances) +
        STEEPNESS_COST * Math.log(size + 0.01) +
        allInner[starts[edge]] -
        allOuter[ends[edge]];
    }
  }
  return costs;
}

/** (profile, step, channel) */
function stepsOf({ count, colours, first, last }: Profiles, scales: Float32Array): Float32Array {
  const steps = new Float32Array(count * STEPS * 3);
  for (let profile = 0; profile < count; profile++) {
    for (let step = first[profile]; step < last[profile]; step++) {
      const [from, to] = [(profile * SAMPLES + step) * 3, (profile * STEPS + step) * 3];
      for (let c = 0; c < 3; c++) steps[to + c] = scales[step] * (colours[from + c] - colours[from + 3 + c]);
    }
  }
  return steps;
}

function energyOf(steps: Float32Array, at: number): number {
  return steps[at] ** 2 + steps[at + 1] ** 2 + steps[at + 2] ** 2;
}

/** (profile, side): the typical squared step inside and outside, as a geometric mean, which one edge cannot sway. */
function texturesOf({ count, first, last }: Profiles, steps: Float32Array): Float32Array {
  const sums = new Float32Array(4 * count);
  for (let profile = 0; profile < count; profile++) {
    for (let step = first[profile]; step < last[profile]; step++) {
      const at = 4 * profile + (step < SIDE ? 0 : 2);
      const weight = Math.min(1, (Math.abs(step + 0.5 - SIDE) / TEXTURE_CLEARANCE) ** 2);
      sums[at] += weight * Math.log(1 + energyOf(steps, (profile * STEPS + step) * 3));
      sums[at + 1] += weight;
    }
  }
  const near = sumAlong(sums, 4, TEXTURE_RADIUS);
  return Float32Array.from(
    { length: 2 * count },
    (_, i) => TEXTURE_GAIN * Math.exp(near[2 * i] / (near[2 * i + 1] + 1e-6)),
  );
}
