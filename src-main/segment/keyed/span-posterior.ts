import pLimit from 'p-limit';
import type { Resources } from '../resources';
import type { Stored } from '../store';
import type { Control } from '../workers/control';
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
  { pool, store }: Resources,
  model: Model,
  stream: readonly [id: number, first: number],
  labelsAt: (frame: number) => Promise<Int8Array>,
  control: Control,
): Promise<SpanPosterior> {
  const [{ frames, rows, columns }, [, first]] = [model.grid, stream];
  const labels = new Int8Array(frames * rows * columns);
  // A few at a time, since each needs a whole frame.
  await pLimit(2 * pool.size).map(Array(frames).keys(), async (i) =>
    labels.set(await labelsAt(first + i), i * rows * columns),
  );
  const chains = await Promise.all(
    Array.from({ length: model.chains }, (_, chain) =>
      pool.run('sampleChain', model, labels, [...stream, chain], control),
    ),
  );
  const { draws, ...summary } = await pool.run('summariseSpan', model, chains);
  return { model, first, draws: store.put(draws), ...summary };
}

/** The last `share` of a span's draws, in whole pairs. */
export function drawsFrom({ draws, model }: SpanPosterior, share: number): Float32Array {
  const [all, pair] = [draws.get(), 2 * model.grid.maxModes];
  return share === 1 ? all : all.slice(-pair * Math.max(1, Math.round((share * all.length) / pair)));
}
