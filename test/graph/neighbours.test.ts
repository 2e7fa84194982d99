import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { neighbourGraph } from '../../src-main/graph/neighbours';
import { Random } from '../../src-main/sampler/random';

const random = new Random(1);
const table = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => entry(row, column)),
  );

function nearestBySorting(points, count) {
  const distance = (a, b) => points[a].reduce((sum, value, i) => sum + (value - points[b][i]) ** 2, 0);
  return points.flatMap((_, a) =>
    points
      .map((_, b) => [distance(a, b), b])
      .filter(([, b]) => b !== a)
      .sort(([x], [y]) => x - y)
      .slice(0, count)
      .map(([, b]) => [a, b]),
  );
}

test('finds the exact neighbours in tight clusters, far apart and far from the origin', () => {
  const points = table(530, 3, (row) => 1e9 + 300 * (row % 2) + random.normal());
  expect(neighbourGraph(points, { neighbors: 4 }).edges).toEqual(nearestBySorting(points, 4));
});

test.each([10, 301, 2101])('measures along the principal axes of %i features', (width) => {
  const axes = table(8, width, (axis) => random.normal() * 0.7 ** axis);
  const data = new Matrix(table(40, 8, () => random.normal())).mmul(new Matrix(axes)).add(5);
  const centred = data.clone().center('column').transpose();
  const { rightSingularVectors, diagonal } = new SingularValueDecomposition(centred, { autoTranspose: true });
  const scores = table(40, 3, (row, i) => rightSingularVectors.get(row, i) * diagonal[i]);
  const { edges } = neighbourGraph(data.to2DArray(), { components: 3, neighbors: 3 });
  expect(edges).toEqual(nearestBySorting(scores, 3));
});

test('joins identical rows to each other, never to themselves', () => {
  const { edges } = neighbourGraph(table(3, 300, () => 7));
  expect(edges.map(String)).toEqual(['0,1', '0,2', '1,0', '1,2', '2,0', '2,1']);
});

test('names the row that is ragged or not finite', () => {
  expect(() => neighbourGraph([[1, 2], [3]])).toThrow('Row 1');
  expect(() => neighbourGraph([[1], [2], [NaN]])).toThrow('Row 2');
});
