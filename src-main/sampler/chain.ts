import type { Basis } from '../graph/basis';
import { JUMPS } from './jump';
import { roughnessOf, scaleRange, type Prior } from './prior';
import type { Random } from './random';

export const DEFAULT_CHAINS = 2;

export interface ChainOptions extends Prior {
  readonly jump: keyof typeof JUMPS;
  /** Sweeps, burn-in included. */
  readonly iterations: number;
  readonly burnIn: number;
  /** The most draws to return. They are evenly spaced after burn-in, so memory does not grow with sweeps. */
  readonly keep: number;
}

export interface Chain {
  /** The kept draws of g, each K long and 0 past its k. */
  readonly draws: Float32Array;
  /** k and c at evenly spaced sweeps, burn-in included: every sweep, up to `MAX_TRACE` of them. */
  readonly k: Float64Array;
  readonly c: Float64Array;
}

const MAX_TRACE = 20_000;
/** The size of the latents that a chain starts from, in standard deviations on the label's side. */
const START_LATENT = 2;

/** Whether the `index`th of `count` steps is one of `kept` evenly spaced ones that end on the last. */
const isKept = (index: number, count: number, kept: number): boolean =>
  Math.floor(((index + 1) * kept) / count) > Math.floor((index * kept) / count);

/**
 * Algorithm 1 of Hartog and van Zanten (2018): samples f = Ug, the truncation level k and the scale c,
 * given labels that are 1, -1, or 0 where unobserved.
 *
 * @param onSweep is called after each sweep, and may throw to cancel the chain.
 */
export function runChain(
  basis: Basis,
  labels: Int8Array,
  options: ChainOptions,
  random: Random,
  onSweep?: (sweep: number) => void,
): Chain {
  const { gamma, a, b, iterations, burnIn } = options;
  const roughness = roughnessOf(basis, options);
  const [leastScale, mostScale] = scaleRange(basis, options);
  const modeCount = roughness.length;
  const [projections, g] = [new Float32Array(modeCount), new Float32Array(modeCount)];
  const unconditioned = new Int8Array(modeCount);
  /** Holds f, and in its place z once the latents are drawn. */
  const field = Float32Array.from(labels, (label) => START_LATENT * label);

  const drawCoefficients = (k: number, c: number): void => {
    random.truncatedNormals(g.fill(0).subarray(0, k), unconditioned);
    for (let i = 0; i < k; i++) {
      const variance = 1 / (1 + c * roughness[i]);
      g[i] = projections[i] * variance + g[i] * Math.sqrt(variance);
    }
  };
  const drawScale = (k: number, c: number): number => {
    let energy = 0;
    for (let i = 0; i < k; i++) energy += roughness[i] * g[i] * g[i];
    const draw = random.gamma(a + k / 2) / (b + energy / 2);
    return draw >= leastScale && draw <= mostScale ? draw : c;
  };

  // Start from the labels themselves, with the highest mode half shrunk.
  let k = modeCount;
  let c = Math.min(1 / roughness[k - 1], mostScale);
  basis.project(field, projections);
  if (options.jump === 'walk') k = JUMPS.gibbs(k, { projections, roughness, c, gamma }, random) ?? k;
  drawCoefficients(k, c);
  c = drawScale(k, c);

  const drawCount = Math.min(options.keep, iterations - burnIn);
  const traceLength = Math.min(iterations, MAX_TRACE);
  const chain = {
    draws: new Float32Array(drawCount * modeCount),
    k: new Float64Array(traceLength),
    c: new Float64Array(traceLength),
  };
  for (let sweep = 0, drawn = 0, traced = 0; sweep < iterations; sweep++) {
    basis.synthesize(g, k, field);
    random.truncatedNormals(field, labels);
    basis.project(field, projections);
    const level = JUMPS[options.jump](k, { projections, roughness, c, gamma }, random);
    if (level !== null) drawCoefficients((k = level), c);
    c = drawScale(k, c);

    if (sweep >= burnIn && isKept(sweep - burnIn, iterations - burnIn, drawCount)) {
      chain.draws.set(g, modeCount * drawn++);
    }
    if (isKept(sweep, iterations, traceLength)) {
      chain.k[traced] = k;
      chain.c[traced++] = c;
    }
    onSweep?.(sweep);
  }
  return chain;
}
