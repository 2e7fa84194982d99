import { isDenseProblem, lowestEigenpairs } from '../graph/eigensolver';
import type { Adjacency } from '../graph/graph';
import { storedBasis } from '../graph/stored-basis';
import { InputError } from '../input-error';
import { runChain, type Chain } from '../sampler/chain';
import { Random } from '../sampler/random';
import { summarise, type Summary } from '../sampler/summary';
import type { CheckedOptions } from './options';

/** How the chains behaved on one connected component. */
export interface ComponentDiagnostics {
  /** n and K. */
  readonly vertexCount: number;
  readonly maxModes: number;
  /** For each chain, k and c at evenly spaced sweeps after burn-in. */
  readonly traces: readonly { readonly k: Float64Array; readonly c: Float64Array }[];
  /** Split R-hat and effective sample size of the most doubtful soft labels; null where undefined. */
  readonly rhat: number | null;
  readonly ess: number | null;
  /** Whether k stayed so near K that more modes might change the result. */
  readonly pressesOnCap: boolean;
  readonly eigenpairsConverged: boolean;
}

/** The caps that are tried in turn, unless one is given. On a larger graph the second takes minutes. */
const CAPS = [300, 600];
const MOST_VERTICES_TO_RAISE = 5000;
/** The chains press on the cap when this share of their draws of k lie above that share of it. */
const PRESSING_DRAWS = 0.25;
const NEAR_CAP = 0.95;
/** Past these, the eigenvectors outgrow the kernels' memory, or the dense step takes hours. */
const MOST_MODES = 4000;
const MOST_ENTRIES = 300_000_000;
/** The paper's rule of 20/n would leave a small graph little more than its constant mode. */
const MOST_GAMMA = 0.1;
/** Draws kept from all chains together: as many as give so many soft labels, within this range. */
const KEPT_LABELS = 4_000_000;
const KEPT_RANGE = [400, 20_000];

function capsFor(n: number, { maxModes, untruncated }: CheckedOptions): number[] {
  if (untruncated || maxModes) return [Math.min(n, maxModes ?? n)];
  const affordable = n <= MOST_VERTICES_TO_RAISE ? CAPS : CAPS.slice(0, 1);
  return [...new Set(affordable.map((cap) => (isDenseProblem(n, cap) ? n : cap)))];
}

/** The posterior on one connected graph, given labels that are 1, -1, or 0 where unobserved. */
export function fitComponent(
  adjacency: Adjacency,
  labels: Int8Array,
  options: CheckedOptions & { readonly iterations: number },
): { summary: Summary; diagnostics: ComponentDiagnostics } {
  const n = adjacency.vertexCount;
  const {
    seed,
    iterations,
    level,
    onStage,
    chains: chainCount = 2,
    q = 2,
    gamma = Math.min(20 / n, MOST_GAMMA),
    a = 0,
    b = 0,
  } = options;
  const jump = options.untruncated ? 'none' : options.jump;
  const keep = Math.ceil(Math.min(KEPT_RANGE[1], Math.max(KEPT_RANGE[0], KEPT_LABELS / n)) / chainCount);
  const chainOptions = { q, gamma, a, b, jump, iterations, burnIn: iterations >> 1, keep } as const;
  const settled = (trace: Float64Array): Float64Array => trace.subarray(trace.length >> 1);

  for (const caps = capsFor(n, options); ; caps.shift()) {
    const [maxModes] = caps;
    if (maxModes > MOST_MODES || maxModes * n > MOST_ENTRIES) {
      const most = Math.min(MOST_MODES, Math.floor(MOST_ENTRIES / n));
      throw new InputError(`A graph of ${n} vertices can have at most ${most} modes, not ${maxModes}.`);
    }
    onStage?.(`Finding ${maxModes} eigenpairs of ${n} vertices`);
    const spectrum = lowestEigenpairs(adjacency, maxModes);
    const basis = storedBasis(spectrum);
    onStage?.(`Sampling ${chainCount} × ${iterations} sweeps`);
    const chains = Array.from({ length: chainCount }, (_, chain): Chain => {
      return runChain(basis, labels, chainOptions, new Random(seed, chain));
    });

    const traces = chains.map(({ k, c }) => ({ k: settled(k), c: settled(c) }));
    const levels = traces.flatMap(({ k }) => [...k]);
    const nearCap = levels.filter((k) => k > NEAR_CAP * maxModes);
    const pressesOnCap = maxModes < n && nearCap.length > PRESSING_DRAWS * levels.length;
    if (pressesOnCap && caps.length > 1) continue;

    const summary = summarise(basis, chains, level);
    const { rhat, ess } = summary;
    const eigenpairsConverged = spectrum.converged;
    return {
      summary,
      diagnostics: { vertexCount: n, maxModes, traces, rhat, ess, pressesOnCap, eigenpairsConverged },
    };
  }
}
