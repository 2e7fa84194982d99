import { componentsOf, isVertex, type Graph } from '../graph/graph';
import { InputError } from '../input-error';
import { fitComponent, type ComponentDiagnostics } from './fit-component';
import { checkOptions, type PredictOptions } from './options';

export interface Prediction {
  /** For each vertex, the posterior mean of its probability of label 1, and that probability's credible interval. */
  readonly probability: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** One for each connected component that has a label. */
  readonly diagnostics: readonly ComponentDiagnostics[];
  /** Reasons to trust the result less, in plain sentences. */
  readonly warnings: readonly string[];
}

/** Unless told, a chain runs for so many vertex updates, within this range of sweeps. */
const UPDATES = 5_000_000;
const SWEEP_RANGE = [1000, 20_000];
const CONVERGED_RHAT = 1.2;

function warningsOf(
  diagnostics: readonly ComponentDiagnostics[],
  parts: number,
  unreached: number,
): string[] {
  const pressed = diagnostics.find(({ pressesOnCap }) => pressesOnCap);
  const rhat = diagnostics.reduce((worst, component) => Math.max(worst, component.rhat ?? 1), 1);
  return [
    parts > 1 && `The graph has ${parts} connected components. Each is predicted from its own labels alone.`,
    unreached > 0 &&
      `No label is connected to ${unreached} of the vertices. Their probability is 0.5, from 0 to 1.`,
    pressed && `The chains press on the cap of ${pressed.maxModes} modes. More modes may change the result.`,
    rhat > CONVERGED_RHAT &&
      `The chains disagree on the most doubtful vertices (R-hat ${rhat.toFixed(2)}). Run more iterations.`,
    diagnostics.some(({ eigenpairsConverged }) => !eigenpairsConverged) &&
      'The eigenvectors did not converge. The weights may differ by too many orders of magnitude.',
  ].filter((warning) => typeof warning === 'string');
}

/**
 * Predicts a binary label for every vertex from the labels of some, by the method of Hartog and van Zanten
 * (2018). It runs on the calling thread.
 *
 * @param labels maps a vertex to its observed label. Labels are taken as noisy, so a prediction may differ from one.
 */
export function predictLabels(
  graph: Graph,
  labels: ReadonlyMap<number, 0 | 1>,
  options: PredictOptions = {},
): Prediction {
  const n = graph.vertexCount;
  const sweeps = Math.min(SWEEP_RANGE[1], Math.max(SWEEP_RANGE[0], Math.round(UPDATES / n)));
  const settings = { ...checkOptions(options), iterations: options.iterations ?? sweeps };
  if (!Number.isInteger(n) || n < 1) throw new InputError(`A graph cannot have ${n} vertices.`);
  if (labels.size === 0) throw new InputError('No vertex has a label.');
  const signs = new Int8Array(n);
  for (const [vertex, label] of labels) {
    if (!isVertex(vertex, n)) throw new InputError(`Vertex ${vertex} has a label, but is not in the graph.`);
    if (label !== 0 && label !== 1)
      throw new InputError(`Vertex ${vertex} has the label ${label}, not 0 or 1.`);
    signs[vertex] = 2 * label - 1;
  }

  const [probability, lower, upper] = [0.5, 0, 1].map((unknown) => new Float64Array(n).fill(unknown));
  const components = componentsOf(graph);
  const diagnostics: ComponentDiagnostics[] = [];
  let unreached = n;
  for (const { vertices, adjacency } of components) {
    const own = Int8Array.from(vertices, (vertex) => signs[vertex]);
    if (own.every((sign) => sign === 0)) continue;
    const fit = fitComponent(adjacency, own, settings);
    vertices.forEach((vertex, i) => {
      probability[vertex] = fit.summary.probability[i];
      lower[vertex] = fit.summary.lower[i];
      upper[vertex] = fit.summary.upper[i];
    });
    diagnostics.push(fit.diagnostics);
    unreached -= vertices.length;
  }
  return {
    probability,
    lower,
    upper,
    diagnostics,
    warnings: warningsOf(diagnostics, components.length, unreached),
  };
}
