import type { Observation } from '../observer';
import type { Stored } from '../store';
import type { Control } from '../workers/control';
import type { Workshop } from '../workshop';
import type { Model } from './model';
import type { SpanSummary } from './summarise';

/** The posterior on one span's grid. */
export interface SpanPosterior extends SpanSummary {
  readonly model: Model;
  readonly first: number;
  /** Draws of g, laid end to end, the chains taking turns. */
  readonly draws: Stored<Float32Array>;
}

/** Runs a span's chains side by side and pools their draws. */
export async function sampleSpan(
  { pool, store }: Workshop,
  model: Model,
  id: number,
  first: number,
  observations: readonly Observation[],
  control: Control,
): Promise<SpanPosterior> {
  const size = model.grid.rows * model.grid.columns;
  const labels = new Int8Array(observations.length * size);
  for (let start = 0; start < observations.length; start += pool.size) {
    const batch = observations.slice(start, start + pool.size);
    (await Promise.all(batch.map((seen) => seen.labels()))).forEach((plane, i) =>
      labels.set(plane, (start + i) * size),
    );
  }
  const chains = await Promise.all(
    Array.from({ length: model.chains }, (_, chain) =>
      pool.run('sampleChain', model, labels, [id, first, chain], control),
    ),
  );
  const modes = model.grid.maxModes;
  const draws = new Float32Array(chains.length * chains[0].draws.length);
  for (let draw = 0; draw * modes < draws.length; draw++) {
    const own = Math.floor(draw / chains.length);
    draws.set(chains[draw % chains.length].draws.subarray(own * modes, (own + 1) * modes), draw * modes);
  }
  return { model, first, draws: store.put(draws), ...(await pool.run('summariseSpan', model, chains)) };
}
