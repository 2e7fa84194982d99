import { join } from 'node:path';
import { dot, line, type PlotOptions } from '@observablehq/plot';
import { neighbourGraph, predictLabels } from '../../src-main/library';
import { readFeatures } from '../../src-main/predict/csv/features';
import { readLabels } from '../../src-main/predict/csv/labels';
import { Random } from '../../src-main/sampler/random';
import { BLUE, saveFigure } from './figure';
import { mean, rounded, timed, type Result } from './measure';

const SIZES = [250, 500, 1000, 1500, 3000, 6000, Infinity];
/** The dense decomposition of a larger graph takes minutes. */
const MOST_UNTRUNCATED = 1500;
const ITERATIONS = 1000;
/** The prior puts 98% of its mass on the first fifth of the modes. */
const capFor = (n: number): number => Math.min(300, Math.ceil(n / 5));

/** The same share of each digit's vertices, at random. */
function subsample(labels: Map<number, 0 | 1>, share: number): [number, 0 | 1][] {
  const random = new Random(1);
  const shuffled = [...labels]
    .map((entry) => ({ entry, place: random.uniform() }))
    .sort((a, b) => a.place - b.place);
  return [0, 1].flatMap((digit) => {
    const own = shuffled.map(({ entry }) => entry).filter(([, label]) => label === digit);
    return own.slice(0, Math.round(share * own.length));
  });
}

/** Section 5.2: time and accuracy against the size of the graph, with and without truncation. */
export function mnistExperiment(folder: string, figure: string): Result[] {
  const { features, vertices } = readFeatures(join(folder, 'pixels.csv.gz'), console.warn);
  const sets = ['labels.csv', 'truth.csv'].map((name) => readLabels(join(folder, name), vertices).labels);

  const results = SIZES.flatMap((size) => {
    const [train, test] = sets.map((labels) => subsample(labels, size / features.length));
    const graph = neighbourGraph([...train, ...test].map(([vertex]) => features[vertex]));
    const labels = new Map(train.map(([, label], vertex) => [vertex, label]));
    const n = graph.vertexCount;
    return (size <= MOST_UNTRUNCATED ? ['truncated', 'untruncated'] : ['truncated']).map((prior) => {
      const modes = prior === 'truncated' ? { maxModes: capFor(n) } : { untruncated: true };
      const [{ probability }, seconds] = timed(() =>
        predictLabels(graph, labels, { iterations: ITERATIONS, ...modes }),
      );
      const right = test.map(([, label], i) => Number(Math.round(probability[train.length + i]) === label));
      return { n, prior, tested: test.length, accuracy: rounded(mean(right)), seconds: rounded(seconds) };
    });
  });

  const panel = (y: 'seconds' | 'accuracy', label: string, type: 'linear' | 'log'): PlotOptions => ({
    x: { label: 'vertices', type, ticks: 4 },
    y: { label, type, grid: true, nice: true },
    color: { domain: ['truncated', 'untruncated'], range: [BLUE, 'black'] },
    marks: [line(results, { x: 'n', y, stroke: 'prior' }), dot(results, { x: 'n', y, fill: 'prior' })],
  });
  const time = 'processor seconds';
  saveFigure(figure, 260, [
    [
      panel('seconds', time, 'linear'),
      panel('seconds', time, 'log'),
      panel('accuracy', 'accuracy', 'linear'),
    ],
  ]);
  return results;
}
