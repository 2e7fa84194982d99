import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { blockOf, scrambled, times, transposeTimes } from '../../src-main/graph/block';
import { orthonormalise } from '../../src-main/graph/orthonormalise';
import { gap } from './reference';

const plain = ({ rows, columns, data }) => Matrix.from1DArray(rows, columns, data);

test('multiplies as ml-matrix does', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  const agrees = (rows, inner, vectors) => {
    const [a, b, c] = [
      [rows, inner],
      [inner, 4 * vectors],
      [rows, 4 * vectors],
    ].map(([r, k]) => blockOf(r, k, scrambled));
    expect(gap(times(a, b).data, plain(a).mmul(plain(b)).to1DArray())).toBeLessThan(1e-4);
    expect(gap(transposeTimes(a, c).data, plain(a).transpose().mmul(plain(c)).to1DArray())).toBeLessThan(
      1e-3,
    );
  };
  fc.assert(fc.property(upTo(600), upTo(20), upTo(8), agrees), { seed: 1, numRuns: 40 });
});

test('orthonormalises columns that nearly coincide, and keeps their span', () => {
  const x = blockOf(300, 8, (row, i) => scrambled(row, 0) + 1e-5 * scrambled(row, i));
  const q = plain(orthonormalise(x));
  expect(gap(q.transpose().mmul(q).to1DArray(), Matrix.eye(8).to1DArray())).toBeLessThan(1e-4);
  expect(gap(q.mmul(q.transpose().mmul(plain(x))).to1DArray(), x.data)).toBeLessThan(5e-6);
});
