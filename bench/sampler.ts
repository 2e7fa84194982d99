// The cost of a sweep and the effective samples a second, for both jump moves: node scripts/run.js bench/sampler.ts
import { effectiveSampleSize, splitRhat } from '../src-main/sampler/convergence';
import { summarise } from '../src-main/sampler/summary';
import { afterBurnIn, meanLevel, rounded, timed, type Result } from './paper/measure';
import { ballProblem, pathProblem, sample, type Problem } from './paper/problems';

const CASES: [string, Problem, number][] = [
  ['path, K = 500', pathProblem(), 40_000],
  ['ball, K = 400', ballProblem(400), 4000],
  ['ball, K = 5500', ballProblem(5500), 4000],
];
/** Soft labels held at once. An effective size cannot exceed the draws that this allows. */
const KEPT_LABELS = 20_000_000;

function measure(problem: Problem, iterations: number, jump: 'gibbs' | 'walk'): Result {
  const keep = Math.floor(KEPT_LABELS / 2 / problem.basis.vertexCount);
  const [chains, seconds] = timed(() => sample(problem, iterations, { jump, keep }));
  const k = chains.map((chain) => afterBurnIn(chain.k));
  const c = chains.map((chain) => afterBurnIn(chain.c).map(Math.log));
  const soft = summarise(problem.basis, chains, 0.95);
  return {
    'ms a sweep': rounded((1000 * seconds) / (iterations * chains.length)),
    'mean k': rounded(meanLevel(chains)),
    'R-hat of k': rounded(splitRhat(k)),
    'R-hat of labels': rounded(soft.rhat ?? NaN),
    'ESS/s of k': rounded(effectiveSampleSize(k) / seconds),
    'of log c': rounded(effectiveSampleSize(c) / seconds),
    'of labels': rounded((soft.ess ?? NaN) / seconds),
  };
}

console.table(
  CASES.flatMap(([name, problem, iterations]) =>
    (['gibbs', 'walk'] as const).map((jump) => ({ name, jump, ...measure(problem, iterations, jump) })),
  ),
);
