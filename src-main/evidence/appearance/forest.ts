import { kernel, written } from '../../kernels/kernel';
import { clamp } from '../image/region';

/** A plane of bytes for each feature. */
export type Features = readonly Uint8Array[];

/** Labelled pixels, a row for each: its features, then 1 for the object or 0 for the background. */
export type Samples = Uint8Array;

export interface Forest {
  readonly trees: number;
  /** A node with no more samples than this is a leaf. */
  readonly leafSize: number;
}

/** How near a probability may come to 0 or 1: a forest is often sure and wrong. */
const MARGIN = 0.04;
const LOG_ODDS = Float32Array.from({ length: 256 }, (_, level) => {
  const p = clamp(level / 255, MARGIN, 1 - MARGIN);
  return Math.log(p / (1 - p));
});

/** About `count` of the cells, spread evenly with a fixed jitter, all given the same label. */
export function samplesAt(features: Features, cells: Int32Array, label: 0 | 1, count: number): Samples {
  const taken = cells.length ? Math.round(count) : 0;
  const stride = features.length + 1;
  const rows = new Uint8Array(taken * stride);
  for (let i = 0; i < taken; i++) {
    const jitter = (i * 0.618034) % 1;
    const cell = cells[Math.floor(((i + jitter) * cells.length) / taken)];
    for (let f = 0; f < features.length; f++) rows[i * stride + f] = features[f][cell];
    rows[i * stride + features.length] = label;
  }
  return rows;
}

/** The log-odds of the object at the given cells, by trees grown on the samples. Other cells get the lowest. */
export function classify(
  features: Features,
  samples: readonly Samples[],
  cells: Int32Array,
  { trees, leafSize }: Forest,
): Float32Array {
  const size = features[0].length;
  const count = samples.reduce((sum, rows) => sum + rows.length, 0) / (features.length + 1);
  const votes = new Float32Array(size);
  if (count === 0) return votes;
  const seed = Math.imul(count + cells.length, 0x9e3779b1);
  const training = [samples, count, features.length] as const;
  kernel('classify', ...training, features, size, cells, cells.length, written(votes), trees, leafSize, seed);
  const gain = 255 / trees;
  for (let i = 0; i < size; i++) votes[i] = LOG_ODDS[(votes[i] * gain + 0.5) | 0];
  return votes;
}
