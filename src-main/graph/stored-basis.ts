import type { Basis } from './basis';
import { roundUp, type Eigenpairs } from './block';
import { workspace } from './workspace';

/** A basis that holds U in full, for graphs whose eigenvectors have no formula. */
export function storedBasis({ values, vectors }: Eigenpairs): Basis {
  const [vertexCount, modeCount] = [vectors.rows, values.length];
  const [length, modes] = [roundUp(vertexCount), roundUp(modeCount)];
  const { kernels, arrays } = workspace(length * modes, length, modes);
  const [u, field, spectrum] = arrays;
  // In the kernels' tiles of 4 modes by 4 vertices.
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let mode = 0; mode < modeCount; mode++) {
      const tile = (mode & ~3) * length + (vertex & ~3) * 4;
      u[tile + (mode & 3) * 4 + (vertex & 3)] = vectors.data[vertex * vectors.columns + mode];
    }
  }
  const [uAt, fieldAt, spectrumAt] = arrays.map((array) => array.byteOffset);
  const [vertexPart, modePart] = [field.subarray(0, vertexCount), spectrum.subarray(0, modeCount)];
  return {
    vertexCount,
    eigenvalues: values,
    project(z, projections) {
      field.set(z);
      kernels.project(uAt, length / 4, modes / 4, fieldAt, spectrumAt);
      projections.set(modePart);
    },
    synthesize(g, k, f) {
      spectrum.set(g);
      kernels.synthesize(uAt, length / 4, roundUp(k) / 4, spectrumAt, fieldAt);
      f.set(vertexPart);
    },
  };
}
