import { basisOf } from '../../graph/grid';
import type { Chain } from '../../sampler/chain';
import { normalCdf } from '../../sampler/normal';
import { agreementOf } from '../posterior/agreement';
import type { SpanDiagnostics } from '../result';
import type { Model } from './model';

export interface SpanSummary {
  readonly diagnostics: Omit<SpanDiagnostics, 'objectId' | 'firstFrame'>;
  /** For each frame, how much of the grid is undecided, as a share of the object. */
  readonly doubt: readonly number[];
}

const TRACE_POINTS = 200;
/** The most vertices whose chains are compared. They are taken where the soft label is neither 0 nor 1. */
const PROBES = 40;
/** Even sure labels are a little noisy. Stretching f keeps that noise, summed over the grid, out of the doubt. */
const DOUBT_GAIN = 2;

function thinned(trace: Float64Array): number[] {
  const count = Math.min(trace.length, TRACE_POINTS);
  return Array.from({ length: count }, (_, i) => trace[Math.round((i * (trace.length - 1)) / (count - 1))]);
}

/** Soft labels, draw by draw, at undecided vertices of one frame: for each vertex, a series for each chain. */
function probe(model: Model, chains: readonly Chain[], frame: number): Float32Array[][] {
  const size = model.grid.rows * model.grid.columns;
  const fields = chains.map(({ draws }) => basisOf(model.grid).synthesizeFrame(draws, frame));
  const count = fields[0].length / size;
  const undecided: number[] = [];
  for (let vertex = 0; vertex < size; vertex++) {
    let sum = 0;
    for (const field of fields) for (let draw = 0; draw < count; draw++) sum += field[draw * size + vertex];
    if (Math.abs(sum / (count * fields.length)) < 1.5) undecided.push(vertex);
  }
  const stride = Math.ceil(undecided.length / PROBES);
  return undecided
    .filter((_, i) => i % stride === 0)
    .map((vertex) =>
      fields.map((field) =>
        Float32Array.from({ length: count }, (_, draw) => normalCdf(field[draw * size + vertex])),
      ),
    );
}

function doubtOf(model: Model, chains: readonly Chain[]): number[] {
  const { frames, maxModes } = model.grid;
  const mean = new Float32Array(maxModes);
  const count = (chains.length * chains[0].draws.length) / maxModes;
  for (const { draws } of chains)
    for (let i = 0; i < draws.length; i++) mean[i % maxModes] += draws[i] / count;
  return Array.from({ length: frames }, (_, frame) => {
    let [wrong, union] = [0, 0];
    for (const f of basisOf(model.grid).synthesizeFrame(mean, frame)) {
      const probit = DOUBT_GAIN * f;
      const p = probit < -3 ? 0 : probit > 3 ? 1 : normalCdf(probit);
      wrong += Math.min(p, 1 - p);
      union += f > 0 ? 1 : p;
    }
    return wrong / Math.max(union, 1);
  });
}

/** Draws of g, laid end to end, the chains taking turns. */
function pooled({ grid }: Model, chains: readonly Chain[]): Float32Array {
  const modes = grid.maxModes;
  const draws = new Float32Array(chains.length * chains[0].draws.length);
  for (let draw = 0; draw * modes < draws.length; draw++) {
    const own = Math.floor(draw / chains.length);
    draws.set(chains[draw % chains.length].draws.subarray(own * modes, (own + 1) * modes), draw * modes);
  }
  return draws;
}

export function summariseSpan(model: Model, chains: readonly Chain[]): SpanSummary & { draws: Float32Array } {
  const { grid, chain: options } = model;
  const settled = (trace: Float64Array): Float64Array =>
    trace.subarray(Math.floor((trace.length * options.burnIn) / options.iterations));
  const k = chains.map((chain) => settled(chain.k));
  const c = chains.map((chain) => settled(chain.c).map(Math.log));
  const probes = probe(model, chains, grid.frames >> 1);
  return {
    draws: pooled(model, chains),
    doubt: doubtOf(model, chains),
    diagnostics: {
      frameCount: grid.frames,
      vertices: grid.frames * grid.rows * grid.columns,
      maxModes: grid.maxModes,
      iterations: options.iterations,
      burnIn: options.burnIn,
      traces: chains.map((chain) => ({ k: thinned(chain.k), c: thinned(chain.c) })),
      ...agreementOf({ k, c, labels: probes }),
    },
  };
}
