// The simulated problems of section 5 of Hartog and van Zanten (2018).
import { BALL } from '../../src-main/examples/ball';
import type { Basis } from '../../src-main/graph/basis';
import { lowestEigenpairs } from '../../src-main/graph/eigensolver';
import { componentsOf, type Edge } from '../../src-main/graph/graph';
import { gridBasis } from '../../src-main/graph/grid';
import { storedBasis } from '../../src-main/graph/stored-basis';
import { runChain, type Chain, type ChainOptions } from '../../src-main/sampler/chain';
import { normalCdf } from '../../src-main/sampler/normal';
import { Random } from '../../src-main/sampler/random';

export interface Problem {
  readonly basis: Basis;
  readonly labels: Int8Array;
  /** The true probability of label 1 at each vertex. */
  readonly truth: readonly number[];
}

const MISSING_SHARE = 0.2;
const RING = 1000;
const REWIRED_SHARE = 0.25;

/** Noisy labels of the paper's function f0, whose coefficients fall as k^-1.5. */
function simulate(basis: Basis): Problem {
  const n = basis.vertexCount;
  const coefficients = Float32Array.from(
    { length: n },
    (_, k) => k && Math.sqrt(n) * k ** -1.5 * Math.sin(k),
  );
  const f = new Float32Array(n);
  basis.synthesize(coefficients, n, f);
  const truth = Array.from(f, normalCdf);
  const random = new Random(1);
  const label = (p: number): number => (random.uniform() < MISSING_SHARE ? 0 : random.uniform() < p ? 1 : -1);
  return { basis, labels: Int8Array.from(truth, label), truth };
}

export const pathProblem = (): Problem =>
  simulate(gridBasis({ frames: 1, rows: 1, columns: 500, timeWeight: 1, maxModes: 500 }));

/** The largest component of a Watts-Strogatz graph: a ring with a share of its edges rewired. */
export function smallWorldProblem(): Problem {
  const random = new Random(1);
  const edges = Array.from({ length: RING }, (_, vertex): Edge => {
    return [
      vertex,
      random.uniform() < REWIRED_SHARE ? Math.floor(random.uniform() * RING) : (vertex + 1) % RING,
    ];
  });
  const [{ adjacency }] = componentsOf({ vertexCount: RING, edges }).sort(
    (a, b) => b.vertices.length - a.vertices.length,
  );
  return simulate(storedBasis(lowestEigenpairs(adjacency, adjacency.vertexCount)));
}

export function ballProblem(maxModes: number): Problem {
  const { frames, height: rows, width: columns } = BALL;
  const all = (plane: (frame: number) => Uint8Array): number[] =>
    Array.from({ length: frames }, (_, frame) => [...plane(frame)]).flat();
  const [pixels, truth] = [all(BALL.pixels), all(BALL.truth)];
  // Blue less red is 0 for a white pixel.
  const labels = Int8Array.from(truth, (_, i) => Math.sign(pixels[3 * i + 2] - pixels[3 * i]));
  return { basis: gridBasis({ frames, rows, columns, timeWeight: 1, maxModes }), labels, truth };
}

/** Two chains, with the paper's hyperparameters where `options` is silent. */
export function sample(
  { basis, labels }: Problem,
  iterations: number,
  options: Partial<ChainOptions>,
): Chain[] {
  const prior = { q: 2, gamma: 20 / basis.vertexCount, a: 0, b: 0 };
  const all = { ...prior, jump: 'gibbs', iterations, burnIn: iterations / 2, keep: 200, ...options } as const;
  return [1, 2].map((seed) => runChain(basis, labels, all, new Random(seed)));
}
