/** The first K eigenpairs of a graph's Laplacian L = D - A: the paper's Lambda and U, cut to K columns. */
export interface Basis {
  /** n. */
  readonly vertexCount: number;
  /** K eigenvalues, ascending. */
  readonly eigenvalues: Float64Array;
  /** projections = U'z. */
  project(z: Float32Array, projections: Float32Array): void;
  /** f = Ug, where g is 0 from `k` on. */
  synthesize(g: Float32Array, k: number, f: Float32Array): void;
}
