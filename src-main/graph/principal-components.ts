import { Matrix } from 'ml-matrix';
import {
  blockOf,
  decompose,
  ritzVectors,
  roundUp,
  scrambled,
  times,
  transposeTimes,
  type Block,
} from './block';
import { orthonormalise } from './orthonormalise';

/** Up to this many features, the covariance is decomposed whole; up to that many, it is at least formed. */
const DENSE_FEATURES = 256;
const COVARIANCE_FEATURES = 2048;
const POWER_STEPS = 16;
/** Added to the covariance, as a share of its trace, so that data of low rank cannot collapse the block. */
const RIDGE = 1e-5;

/** The rows less their mean, scaled to lie within 1, and padded with zeros to a multiple of 4 columns. */
function centre(rows: readonly ArrayLike<number>[]): Block {
  const width = rows[0].length;
  const mean = new Float64Array(width);
  for (const row of rows) for (let i = 0; i < width; i++) mean[i] += row[i] / rows.length;
  let extent = Number.MIN_VALUE;
  for (const row of rows)
    for (let i = 0; i < width; i++) extent = Math.max(extent, Math.abs(row[i] - mean[i]));
  return blockOf(rows.length, roundUp(width), (row, i) =>
    i < width ? (rows[row][i] - mean[i]) / extent : 0,
  );
}

/** Axes in ascending order of variance, of which the last `count` are the principal ones. */
function axesOf(data: Block, count: number): Block {
  const width = data.columns;
  const size = roundUp(2 * count + 16);
  if (width <= Math.max(DENSE_FEATURES, 2 * size)) {
    return decompose(Matrix.from1DArray(width, width, transposeTimes(data, data).data)).vectors;
  }
  const covariance = width <= COVARIANCE_FEATURES ? transposeTimes(data, data) : null;
  const ridge = RIDGE * data.data.reduce((trace, value) => trace + value * value, 1);
  const image = (x: Block): Block => {
    const product = covariance ? times(covariance, x) : transposeTimes(data, times(data, x));
    return { ...product, data: product.data.map((value, i) => value / ridge + x.data[i]) };
  };
  let axes = blockOf(width, size, scrambled);
  for (let step = 0; step < POWER_STEPS; step++) axes = orthonormalise(image(axes));
  return ritzVectors(axes, image(axes));
}

/** The rows' coordinates along their `count` principal axes, up to a common scale and a rotation. */
export function principalComponents(rows: readonly ArrayLike<number>[], count: number): Block {
  const data = centre(rows);
  if (count >= rows[0].length) return data;
  const { columns, data: axes } = axesOf(data, count);
  const principal = (feature: number, i: number): number =>
    i < count ? axes[(feature + 1) * columns - 1 - i] : 0;
  return times(data, blockOf(data.columns, roundUp(count), principal));
}
