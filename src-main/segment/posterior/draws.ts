// Areas and contests need all of an outline at once. A tracker errs in patches, so the pixels' normal posteriors are
// joined by a smooth field over the object: a Gaussian copula.
import { LRUCache } from 'lru-cache';
import { gridBasis } from '../../graph/grid';
import { unsetFloats } from '../../kernels/scratch-planes';
import { normalQuantile } from '../../sampler/normal';
import { deviationsFor } from '../../sampler/prior';
import { Random } from '../../sampler/random';

export const DRAW_COUNT = 48;
/** The field's range as a share of the window's side, the power of its prior, and its modes. */
const FIELD = { range: 1 / Math.PI, q: 3, modes: 64 };

function makeDraws(side: number, seed: number): Float32Array {
  const basis = gridBasis({ frames: 1, rows: side, columns: side, timeWeight: 1, maxModes: FIELD.modes });
  const [deviations, random] = [deviationsFor(basis, FIELD.range * side, FIELD.q), new Random(seed)];
  const g = new Float32Array(DRAW_COUNT * FIELD.modes);
  for (let i = 0, half = g.length / 2; i < half; i++)
    g[half + i] = -(g[i] = deviations[i % FIELD.modes] * random.normal());
  const draws = basis.synthesizeFrame(g, 0);
  // Each vertex's draws become evenly spaced quantiles in the same order, so that few of them give steady bands.
  const order = [...Array(DRAW_COUNT).keys()];
  const quantiles = order.map((rank) => normalQuantile((rank + 0.5) / DRAW_COUNT));
  for (let vertex = 0, size = side * side; vertex < size; vertex++) {
    order.sort((a, b) => draws[a * size + vertex] - draws[b * size + vertex]);
    order.forEach((draw, rank) => (draws[draw * size + vertex] = quantiles[rank]));
  }
  return draws;
}

const known = new LRUCache<string, Float32Array>({ max: 8 });

/** Draws with these standard deviations on a square of vertices, as (draw, vertex). Each object has them in its own order. */
export function smoothDraws(deviations: Float32Array, seed: number, id: number): Float32Array {
  const size = deviations.length;
  const name = `${size} ${seed}`;
  if (!known.has(name)) known.set(name, makeDraws(Math.sqrt(size), seed));
  const [standard, draws] = [known.get(name)!, unsetFloats(DRAW_COUNT * size)];
  for (let draw = 0; draw < DRAW_COUNT; draw++) {
    const from = ((draw + id) % DRAW_COUNT) * size;
    for (let i = 0; i < size; i++) draws[draw * size + i] = deviations[i] * standard[from + i];
  }
  return draws;
}
