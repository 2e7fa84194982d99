import { areaY, frame, lineY, text, type PlotOptions } from '@observablehq/plot';
import { summarise } from '../../src-main/sampler/summary';
import { BLUE, saveFigure } from './figure';
import { afterBurnIn, mean, meanLevel, rounded, type Result } from './measure';
import { sample, type Problem } from './problems';

const GAMMAS = [0, 0.1, 1];
const ITERATIONS = 10_000;
/** Sweeps between the plotted draws of k. */
const THINNING = 10;

/** Section 5.1: the posterior and the draws of k, for three rates of the prior on k. */
export function truncationExperiment(problem: Problem, figure: string, order: 'vertex' | 'rank'): Result[] {
  const { basis, truth } = problem;
  const runs = GAMMAS.map((gamma) => {
    const chains = sample(problem, ITERATIONS, { gamma, keep: 1000 });
    return { gamma, chains, ...summarise(basis, chains, 0.95) };
  });

  const vertices = [...truth.keys()];
  if (order === 'rank') vertices.sort((a, b) => truth[b] - truth[a]);
  const ordered = (values: ArrayLike<number>): number[] => vertices.map((vertex) => values[vertex]);
  const posteriors = runs.map(({ gamma, probability, lower, upper }): PlotOptions => ({
    x: { label: order },
    y: { label: 'soft label', domain: [0, 1] },
    marks: [
      areaY(truth, { y1: ordered(lower), y2: ordered(upper), fill: '#ccc' }),
      lineY(ordered(probability), { stroke: BLUE, strokeWidth: 1 }),
      lineY(ordered(truth), { strokeWidth: 1 }),
      text([`γ = ${gamma}`], { frameAnchor: 'top', dy: -22, fontSize: 14 }),
    ],
  }));
  const traces = runs.map(({ chains }): PlotOptions => {
    const draws = afterBurnIn(chains[0].k).filter((_, i) => i % THINNING === 0);
    return {
      x: { label: 'sweep after burn-in', ticks: 4 },
      y: { label: 'k', zero: true, nice: true },
      marks: [frame({ stroke: '#ccc' }), lineY(draws, { x: (_, i) => i * THINNING, strokeWidth: 0.8 })],
    };
  });
  saveFigure(figure, 240, [posteriors, traces]);

  return runs.map(({ gamma, chains, probability, lower, upper }) => ({
    n: basis.vertexCount,
    gamma,
    'mean k': rounded(meanLevel(chains)),
    'RMS error': rounded(Math.sqrt(mean(truth.map((p, i) => (p - probability[i]) ** 2)))),
    'truth in band': rounded(mean(truth.map((p, i) => Number(lower[i] <= p && p <= upper[i])))),
  }));
}
