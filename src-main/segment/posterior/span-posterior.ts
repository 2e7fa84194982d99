import pLimit from 'p-limit';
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
  // A few at a time, since the colour key's labels each need a whole frame.
  await pLimit(2 * pool.size).map(observations, async (seen, i) => labels.set(await seen.labels(), i * size));
  const chains = await Promise.all(
    Array.from({ length: model.chains }, (_, chain) =>
      pool.run('sampleChain', model, labels, [id, first, chain], control),
    ),
  );
  const { draws, ...summary } = await pool.run('summariseSpan', model, chains, [id, first]);
  return { model, first, draws: store.put(draws), ...summary };
}
