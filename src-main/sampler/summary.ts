import type { Basis } from '../graph/basis';
import type { Chain } from './chain';
import { effectiveSampleSize, splitRhat } from './convergence';
import { normalCdf } from './normal';
import { credibleInterval, quantile } from './quantile';

/** The posterior of the soft label Phi(f) at every vertex. */
export interface Summary {
  readonly probability: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Split R-hat and effective sample size: the medians over the vertices in most doubt; null if undefined. */
  readonly rhat: number | null;
  readonly ess: number | null;
}

/** Vertices whose chains are compared: those with the widest intervals. */
const PROBES = 50;

/** Summarises the chains' draws, with room for one number for each vertex in each draw. */
export function summarise(basis: Basis, chains: readonly Chain[], level: number): Summary {
  const [n, modeCount] = [basis.vertexCount, basis.eigenvalues.length];
  const fields = chains.flatMap(({ draws }) =>
    Array.from({ length: draws.length / modeCount }, (_, draw) => {
      const g = draws.subarray(draw * modeCount, (draw + 1) * modeCount);
      const f = new Float32Array(n);
      basis.synthesize(g, 1 + g.findLastIndex((value) => value !== 0), f);
      return f;
    }),
  );
  const softLabels = (vertex: number): Float32Array => {
    const series = new Float32Array(fields.length);
    for (let draw = 0; draw < series.length; draw++) series[draw] = normalCdf(fields[draw][vertex]);
    return series;
  };

  const [probability, lower, upper] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  for (let vertex = 0; vertex < n; vertex++) {
    const series = softLabels(vertex);
    probability[vertex] = series.reduce((sum, value) => sum + value, 0) / series.length;
    [lower[vertex], upper[vertex]] = credibleInterval(series, level);
  }

  const length = fields.length / chains.length;
  const probes = [...probability.keys()]
    .sort((a, b) => upper[b] - lower[b] - (upper[a] - lower[a]))
    .slice(0, PROBES)
    .map(softLabels)
    .map((series) => chains.map((_, chain) => series.subarray(chain * length, (chain + 1) * length)));
  const median = (statistic: (series: Float32Array[]) => number): number | null => {
    const values = Float64Array.from(probes.map(statistic).filter(Number.isFinite)).sort();
    return values.length ? quantile(values, 0.5) : null;
  };
  return { probability, lower, upper, rhat: median(splitRhat), ess: median(effectiveSampleSize) };
}
