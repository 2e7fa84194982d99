// Whether the probability, the interval, the band on the area and the doubt say how wrong a result really is.
import * as Plot from '@observablehq/plot';
import { distanceFrom } from '../src-main/evidence/image/distance';
import { quantile } from '../src-main/sampler/quantile';
import { FULL_SCALE, fullPlane } from '../src-main/segment/planes';
import { BLUE, saveFigure } from './paper/figure';
import { mean, rankCorrelation, regionScore } from './scores';
import { maskOf, type Suite } from './tracking';

const LEVELS = [0.5, 0.8, 0.95];
/** Pixels count if they are this near the true or the found mask, on every so many frames. */
const NEAR = 20;
const EVERY = 4;
const BINS = 10;

/** Over all clips so far: each frame's doubt, error and band over area; each bin's pixels, probability and truth. */
const frames: { doubt: number; error: number; width: number }[] = [];
const coverage = LEVELS.map((): number[] => []);
const reliability = Array.from({ length: BINS }, () => ({ count: 0, said: 0, real: 0 }));

/** The chance that a wrong pixel has a wider interval than a right one, from their histograms. */
function auroc(right: Float64Array, wrong: Float64Array): number {
  let [below, wins, wrongs] = [0, 0, 0];
  right.forEach((count, width) => {
    wins += wrong[width] * (below + count / 2);
    below += count;
    wrongs += wrong[width];
  });
  return wins / (below * wrongs);
}

export const honesty: Suite = async (labelled, segmenter) => {
  const { clip, truth } = labelled;
  const result = await segmenter.run(labelled.keysAt(0));
  const [id] = result.objectIds;
  const [widths, bias] = [[0, 1].map(() => new Float64Array(FULL_SCALE + 1)), new Float64Array(BINS)];
  const first = frames.length;
  let pixels = 0;
  for (let frame = 1; frame < truth.length; frame++) {
    const maps = await result.maps(frame);
    const [found, real] = [maskOf(maps.ids, id), maskOf(truth[frame], id)];
    const area = real.reduce((a, b) => a + b);
    const [own] = maps.measurements;
    for (const [k, level] of LEVELS.entries()) {
      const [{ areaLower, areaUpper }] = level === 0.95 ? [own] : await result.measure(frame, { level });
      coverage[k].push(Number(areaLower <= area && area <= areaUpper));
    }
    frames.push({
      doubt: own.doubt,
      error: 1 - regionScore(found, real),
      width: (own.areaUpper - own.areaLower) / Math.max(1, area),
    });
    if (frame % EVERY !== 1) continue;
    const [probability, interval] = (['probability', 'interval'] as const).map((name) =>
      fullPlane(maps, maps.objects[0], name),
    );
    distanceFrom(
      found.map((inside, i) => inside | real[i]),
      clip,
    ).forEach((distance, i) => {
      if (distance > NEAR) return;
      const said = probability[i] / FULL_SCALE;
      const bin = Math.min(BINS - 1, Math.floor(said * BINS));
      widths[found[i] ^ real[i]][interval[i]]++;
      bias[bin] += said - real[i];
      reliability[bin].count++;
      reliability[bin].said += said;
      reliability[bin].real += real[i];
      pixels++;
    });
  }
  const own = frames.slice(first);
  return {
    ...Object.fromEntries(LEVELS.map((level, k) => [`in ${100 * level}% band`, coverage[k].slice(first)])),
    calibration: [bias.reduce((sum, error) => sum + Math.abs(error), 0) / pixels],
    AUROC: [auroc(widths[0], widths[1])],
    'doubt, within': [
      rankCorrelation(
        own.map(({ doubt }) => doubt),
        own.map(({ error }) => error),
      ),
    ],
  };
};

/** Prints what takes all clips together, and draws the reliability diagram if a path is given. */
export function reportHonesty(diagram?: string): void {
  const [doubts, errors] = [frames.map(({ doubt }) => doubt), frames.map(({ error }) => error)];
  console.log(
    `median band / area ${quantile(Float64Array.from(frames, ({ width }) => width).sort(), 0.5).toFixed(3)}`,
  );
  console.log(
    `doubt across clips ${rankCorrelation(doubts, errors).toFixed(3)}; mean doubt ${mean(doubts).toFixed(3)}, mean error ${mean(errors).toFixed(3)}`,
  );
  const points = reliability.map(({ count, said, real }) => [said / count, real / count]);
  console.log(
    `probability and share that is object: ${points.map((point) => point.map((share) => share.toFixed(2)).join(' ')).join(', ')}`,
  );
  if (!diagram) return;
  const shares = LEVELS.map((level, k) => [level, mean(coverage[k])]);
  const panel = (dots: number[][], x: string, y: string): Plot.PlotOptions => ({
    grid: true,
    x: { domain: [0, 1], label: x },
    y: { domain: [0, 1], label: y },
    marks: [
      Plot.line(
        [
          [0, 0],
          [1, 1],
        ],
        { stroke: '#999' },
      ),
      Plot.line(dots, { stroke: BLUE, marker: 'circle' }),
    ],
  });
  saveFigure(diagram, 380, [
    [
      panel(points, 'Probability', 'Share of those pixels that are the object'),
      panel(shares, 'Credible level', 'Share of frames whose true area is in the band'),
    ],
  ]);
}
