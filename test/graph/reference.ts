// Plain, dense counterparts of the product's graph code.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export function gridGraph({ frames, rows, columns, timeWeight = 1 }) {
  const vertexCount = frames * rows * columns;
  const edges = [];
  for (let i = 0; i < vertexCount; i++) {
    if ((i % columns) + 1 < columns) edges.push([i, i + 1]);
    if ((Math.floor(i / columns) % rows) + 1 < rows) edges.push([i, i + columns]);
    if (i + rows * columns < vertexCount) edges.push([i, i + rows * columns, timeWeight]);
  }
  return { vertexCount, edges };
}

export function laplacianOf({ vertexCount, edges }) {
  const adjacency = new Matrix(vertexCount, vertexCount);
  for (const [a, b, weight = 1] of edges) adjacency.set(a, b, weight).set(b, a, weight);
  return Matrix.diag(adjacency.sum('row')).sub(adjacency);
}

export function eigenpairsOf(graph) {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(laplacianOf(graph));
  return { values: realEigenvalues, vectors: eigenvectorMatrix };
}

/** U, found by synthesizing each mode alone. */
export function matrixOf(basis) {
  const columns = Array.from(basis.eigenvalues, (_, mode) => {
    const f = new Float32Array(basis.vertexCount).fill(NaN);
    basis.synthesize(new Float32Array(basis.eigenvalues.length).fill(1, mode, mode + 1), mode + 1, f);
    return [...f];
  });
  return new Matrix(columns).transpose();
}

/** The largest difference between two lists of numbers; NaN if their lengths differ. */
export const gap = (a, b) =>
  a.length === b.length ? [...a].reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0) : NaN;

/** How far the basis is from orthonormal, from solving Lu = lambda u, and from projecting by its own U. */
export function faultsOf(basis, graph) {
  const u = matrixOf(basis);
  const z = Float32Array.from({ length: u.rows }, (_, i) => Math.sin(i * i));
  const projections = new Float32Array(u.columns);
  basis.project(z, projections);
  return {
    orthonormality: gap(u.transpose().mmul(u).to1DArray(), Matrix.eye(u.columns).to1DArray()),
    residual: gap(laplacianOf(graph).mmul(u).to1DArray(), u.mulRowVector([...basis.eigenvalues]).to1DArray()),
    projection: gap(
      projections,
      Matrix.rowVector([...z])
        .mmul(matrixOf(basis))
        .to1DArray(),
    ),
  };
}
