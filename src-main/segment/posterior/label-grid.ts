// The posterior of h on a grid that is laid out on a marked frame, and rides the flow to the frames around it.
import { clamp } from '../../evidence/image/region';
import { basisOf, type Grid, type GridPoint } from '../../graph/grid';
import { DEFAULT_CHAINS } from '../../sampler/chain';
import { sampleGivenFew, type FewLabelsOptions } from '../../sampler/few-labels';
import { deviationsFor } from '../../sampler/prior';
import { Random } from '../../sampler/random';
import type { SpanDiagnostics } from '../result';
import type { Settings } from '../settings';
import { countSweep, throwIfCancelled, type Control } from '../workers/control';
import { agreementOf } from './agreement';
import type { Label } from './labels';

/** Frames that a grid reaches on either side of its marked frame. */
export const REACH = 14;
/** Vertices along each side of a frame. */
export const SIDE = 48;
/** The prior's range in vertices and in frames, its power, and K as a share of n. */
const PRIOR = { vertices: 1, frames: 8, q: 2.5, modeShare: 0.07 };
const ITERATIONS = 200;
const KEPT_DRAWS = 15;
/** The most labels whose chains are compared. */
const PROBES = 24;

/** This share of an error, up to so many standard deviations, is the marked frame's own, and is not carried. */
const PASSING = { share: 0.3, most: 1 };

const lastingPart = (h: number): number => h - clamp(PASSING.share * h, -PASSING.most, PASSING.most);

/** Everything besides the labels that the posterior depends on. */
export interface LabelModel {
  readonly grid: Grid;
  readonly chain: FewLabelsOptions;
  readonly q: number;
  readonly seed: number;
}

export function labelModelOf(settings: Settings): LabelModel {
  const n = (2 * REACH + 1) * SIDE * SIDE;
  const { iterations = ITERATIONS, chains = DEFAULT_CHAINS, q = PRIOR.q, seed } = settings;
  const timeWeight = (settings.timeWeight ?? 1) * (PRIOR.frames / PRIOR.vertices) ** 2;
  const maxModes = Math.min(n, settings.maxModes ?? Math.ceil(PRIOR.modeShare * n));
  return {
    grid: { frames: 2 * REACH + 1, rows: SIDE, columns: SIDE, timeWeight, maxModes },
    chain: { chains, iterations, burnIn: iterations >> 1, keep: KEPT_DRAWS },
    q,
    seed,
  };
}

export type GridDiagnostics = Omit<SpanDiagnostics, 'objectId' | 'firstFrame' | 'frameCount'>;

/** For each frame of the grid and each vertex: the mean of h, and the share of its standard deviation that is left. */
export interface GridPosterior {
  readonly frames: readonly { readonly mean: Float32Array; readonly left: Float32Array }[];
  readonly diagnostics: GridDiagnostics;
}

/** Marks are made where the result is wrong, so they are no fair sample from which to learn k and c. Those stay fixed. */
export function diagnosticsOf(
  { grid, chain }: LabelModel,
  probes: readonly (readonly Float32Array[])[],
): GridDiagnostics {
  const { maxModes, frames, rows, columns } = grid;
  const { iterations, burnIn } = probes.length > 0 ? chain : { iterations: 0, burnIn: 0 };
  return {
    vertices: frames * rows * columns,
    maxModes,
    iterations,
    burnIn,
    traces: Array.from({ length: chain.chains }, () => ({ k: [maxModes, maxModes], c: [1, 1] })),
    ...agreementOf({ labels: probes }),
  };
}

/** `stream` tells these chains from all others with the same seed. */
export function sampleLabels(
  model: LabelModel,
  labels: readonly (GridPoint & Omit<Label, 'x' | 'y'>)[],
  stream: number[],
  control: Control,
): GridPosterior {
  throwIfCancelled(control);
  const basis = basisOf(model.grid);
  const { mean, draws, priorDraws, latents } = sampleGivenFew(
    {
      signs: Int8Array.from(labels, ({ sign }) => sign),
      offsets: Float32Array.from(labels, ({ offset }) => offset),
      design: basis.valuesAt(labels),
    },
    deviationsFor(basis, PRIOR.vertices, model.q),
    model.chain,
    new Random(model.seed, ...stream),
    () => countSweep(control),
  );
  const frames = Array.from({ length: model.grid.frames }, (_, frame) => {
    const [centre, after, before] = [mean, draws, priorDraws].map((g) => basis.synthesizeFrame(g, frame));
    // Against the prior's own draws, so that few will do: far from any label the two are the same.
    const left = centre.map((middle, vertex) => {
      let [squares, priorSquares] = [0, 1e-9];
      for (let at = vertex; at < after.length; at += centre.length) {
        squares += (after[at] - middle) ** 2;
        priorSquares += before[at] ** 2;
      }
      return Math.min(1, Math.sqrt(squares / priorSquares));
    });
    return { mean: frame === REACH ? centre : centre.map(lastingPart), left };
  });
  const probes = labels
    .slice(0, PROBES)
    .map((_, j) => latents.map((sweeps) => Float32Array.from(sweeps, (state) => state[j])));
  return { frames, diagnostics: diagnosticsOf(model, probes) };
}
