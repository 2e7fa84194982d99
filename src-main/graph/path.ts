// The eigenpairs of the path graph, with frequencies and vertices counted from 0: the DCT-II basis.

export const pathEigenvalue = (length: number, frequency: number): number =>
  4 * Math.sin((Math.PI * frequency) / (2 * length)) ** 2;

export const pathEigenvector = (length: number, frequency: number, vertex: number): number =>
  Math.sqrt((frequency === 0 ? 1 : 2) / length) * Math.cos((Math.PI * (vertex + 0.5) * frequency) / length);
