import { effectiveSampleSize, splitRhat } from '../../sampler/convergence';
import { quantile } from '../../sampler/quantile';
import type { SpanDiagnostics } from '../result';

const CONVERGED_RHAT = 1.2;

/** One series for each chain. */
type Traces = readonly (Float32Array | Float64Array)[];

/** Whether the chains agree: on k and c, where they sample those, and on the labels at some probes. */
export function agreementOf(traces: {
  k?: Traces;
  c?: Traces;
  labels: readonly Traces[];
}): Pick<SpanDiagnostics, 'rhat' | 'ess' | 'converged'> {
  const [rhat, ess] = [splitRhat, effectiveSampleSize].map((statistic) => {
    const median = (some: readonly (Traces | undefined)[]): number | null => {
      const values = Float64Array.from(
        some.map((own) => (own ? statistic(own) : NaN)).filter(Number.isFinite),
      );
      return values.length > 0 ? quantile(values.sort(), 0.5) : null;
    };
    return { k: median([traces.k]), c: median([traces.c]), labels: median(traces.labels) };
  });
  return {
    rhat,
    ess,
    converged: rhat.labels === null ? traces.labels.length === 0 : rhat.labels < CONVERGED_RHAT,
  };
}
