// Fits models/calibration.json on held-out clips and micrographs: npm run calibrate -- DATA
import { Command } from 'commander';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openLabelled } from '../bench/davis';
import { mean } from '../bench/scores';
import { distanceFrom } from '../src-main/evidence/image/distance';
import { scaled } from '../src-main/evidence/image/filters';
import {
  clamp,
  frameBounds,
  padded,
  regionOver,
  relativeTo,
  type Field,
  type Size,
} from '../src-main/evidence/image/region';
import { resampleField } from '../src-main/evidence/image/resample';
import { openBounds, scoreOn, SURE } from '../src-main/evidence/score';
import { marksFromPlanes } from '../src-main/marks/from-planes';
import type { Clip } from '../src-main/media/clip';
import { normalCdf } from '../src-main/sampler/normal';
import { quantile } from '../src-main/sampler/quantile';
import {
  CALIBRATION,
  spreadOf,
  type Calibration,
  type Unsureness,
} from '../src-main/segment/posterior/calibration';
import { probitsOf } from '../src-main/segment/posterior/probits';
import { measureFrame } from '../src-main/segment/posterior/render';
import { freshResources } from '../src-main/segment/resources';
import { poolFor } from '../src-main/segment/options';
import { DEFAULT_SETTINGS } from '../src-main/segment/settings';
import { Store } from '../src-main/segment/store';
import { Keys } from '../src-main/segment/tracked/keys';
import type { Pool } from '../src-main/segment/workers/pool';
import { Dice } from './scenes/dice';
import { libraryOf } from './scenes/library';
import { sceneOf } from './scenes/scenes';
import { clipsOf } from './split';

/** Pixels count if they are this near the true or the found mask. */
const NEAR = 20;
/** Bins of log-odds. */
const BINS = 161;
/** Every so many frames of a clip, and of a scene, are looked at. */
const EVERY = { clip: 3, scene: 5 };
/** The most cells on which a mask's band is worked out. */
const BAND_CELLS = 12_000;

/** As a share of the area. A band that misses by more is on a wrong mask, which no spread should have to cover. */
const WORST_MISS = 0.05;
/** With less spread a correction would have too little to move, and the tracks' dispute would not show. */
const LEAST_SPREAD = { base: 0.5, perDoubt: 0, perDispute: 0.1, perEdge: 0 };

/** A tracked mask beside the truth. */
interface Sample extends Unsureness {
  readonly score: Field;
  readonly size: Size;
  readonly trueArea: number;
  /** For each bin of log-odds, the pixels near the object that are not it, and that are. */
  readonly counts: readonly [Float64Array, Float64Array];
}

type Band = Record<'lower' | 'upper' | 'truth', number>;

function countsOf(score: Field, real: Float32Array, size: Size): Sample['counts'] {
  const cells = regionOver(frameBounds(size), 2);
  const [said, shares] = [
    scoreOn(score, cells),
    resampleField({ region: regionOver(frameBounds(size), 1), data: real }, cells),
  ];
  const counts = [new Float64Array(BINS), new Float64Array(BINS)] as const;
  distanceFrom(
    Uint8Array.from(said, (own, i) => Number(own > 0 || shares[i] > 0.5)),
    cells,
  ).forEach((distance, i) => {
    if (distance * cells.stepX > NEAR) return;
    const bin = Math.round(((said[i] / SURE + 1) * (BINS - 1)) / 2);
    counts[0][bin] += 1 - shares[i];
    counts[1][bin] += shares[i];
  });
  return counts;
}

/** Tracks a clip from the true masks of one frame. */
async function samplesOf(
  clip: Clip,
  truth: readonly Uint8Array[],
  key: number,
  every: number,
  pool: Pool,
): Promise<Sample[]> {
  const [store, samples] = [new Store(2 ** 30), [] as Sample[]];
  const marks = marksFromPlanes([[key, { mask: truth[key] }]], clip);
  const { timelines } = new Keys(freshResources(clip, pool, store), marks, () => {});
  const all = await Promise.all(timelines.map((own) => Promise.all(truth.map((_, frame) => own.at(frame)))));
  all.forEach((frames, index) =>
    frames.forEach((evidence, frame) => {
      if (!evidence || Math.abs(frame - key) % every !== 1) return;
      const real = Float32Array.from(truth[frame], (id) => Number(id === timelines[index].object.id));
      const [score, dispute, size] = [
        evidence.score.get(),
        evidence.dispute?.get() ?? null,
        { width: clip.width, height: clip.height },
      ];
      const trueArea = real.reduce((a, b) => a + b);
      if (trueArea > 0)
        samples.push({ ...evidence, score, dispute, size, trueArea, counts: countsOf(score, real, size) });
    }),
  );
  store.close();
  return samples;
}

/** Moves one number at a time while that lowers the loss, in ever smaller steps. None goes under `least`. */
function minimise<T extends Record<string, number>>(
  start: T,
  steps: T,
  least: T,
  lossOf: (point: T) => number,
): T {
  let [best, lowest] = [start, lossOf(start)];
  for (const share of [1, 1, 0.5, 0.25]) {
    for (const name in steps) {
      for (const step of [share * steps[name], -share * steps[name]]) {
        for (;;) {
          const point = { ...best, [name]: Number(Math.max(least[name], best[name] + step).toFixed(3)) };
          const loss = point[name] === best[name] ? lowest : lossOf(point);
          if (!(loss < lowest)) break;
          [best, lowest] = [point, loss];
        }
      }
    }
  }
  return best;
}

/** By the Brier score, which a few wholly wrong masks cannot rule. Each frame counts alike. */
function fitProbits(samples: readonly Sample[]): Omit<Calibration, 'spread'> {
  const region = regionOver({ left: 0, top: 0, right: BINS, bottom: 1 }, 1);
  const bins = {
    region,
    data: Float32Array.from({ length: BINS }, (_, bin) => SURE * ((2 * bin) / (BINS - 1) - 1)),
  };
  return minimise(
    { gain: 0.5, offset: 0 },
    { gain: 0.04, offset: 0.04 },
    { gain: 0.1, offset: -1 },
    (point) => {
      const said = probitsOf(bins, region, point).map(normalCdf);
      return mean(
        samples.map(
          ({ counts: [off, on] }) =>
            said.reduce((sum, p, bin) => sum + off[bin] * p ** 2 + on[bin] * (1 - p) ** 2, 0) /
            off.reduce((sum, count, bin) => sum + count + on[bin], 0),
        ),
      );
    },
  );
}

/** The ends of the product's own band on the area, and the true area, as shares of the mask's. */
function bandOf(sample: Sample, { gain, offset, spread }: Calibration): Band {
  const { score, size, shape, trueArea } = sample;
  const cells = regionOver(padded(openBounds(score), 0, size), 1, BAND_CELLS);
  // The product's present calibration makes of these log-odds what the new one would of the real ones.
  const data = scaled(
    score.data,
    gain / CALIBRATION.gain,
    (offset - CALIBRATION.offset) / CALIBRATION.gain,
    -SURE,
    SURE,
  );
  const deviations = spreadOf(sample, spread);
  const field = {
    score: { region: relativeTo(score.region, cells), data },
    spread: { ...deviations, region: relativeTo(deviations.region, cells), seed: DEFAULT_SETTINGS.seed },
  };
  const [{ areaLower, areaUpper }] = measureFrame(
    [{ id: 1, field, paint: { against: [] }, doubt: 0 }],
    cells,
    DEFAULT_SETTINGS,
  );
  const unit = (cells.stepX * cells.stepY) / shape.area;
  return { lower: areaLower * unit, upper: areaUpper * unit, truth: trueArea / shape.area };
}

/** The interval score of Gneiting and Raftery (2007), which true quantiles minimise: the width, and a cost for each miss. */
const intervalScore = ({ lower, upper, truth }: Band): number =>
  upper -
  lower +
  (2 / (1 - DEFAULT_SETTINGS.level)) * clamp(Math.max(lower - truth, truth - upper), 0, WORST_MISS);

async function calibrate(data: string, { out, scenes }: { out: string; scenes: string }): Promise<void> {
  const [pool, library] = [poolFor({}), libraryOf(data, 'held-out')];
  const [clips, cells]: Sample[][] = [[], []];
  for (const paths of clipsOf(join(data, 'train'), 'held-out')) {
    const { clip, truth } = await openLabelled(paths);
    for (const key of [0, truth.length >> 1, truth.length - 1])
      clips.push(...(await samplesOf(clip, truth, key, EVERY.clip, pool)));
    await clip.close();
  }
  for (let seed = 0; seed < Number(scenes); seed++) {
    const { count, width, height, render } = await sceneOf(
      seed % 2 ? 'cells' : 'nuclei',
      library,
      new Dice(seed),
    );
    const rendered = Array.from({ length: count }, (_, t) => render(t));
    const stems = rendered.map((_, t) => String(t));
    const clip = {
      path: 'scene',
      files: [],
      stems,
      width,
      height,
      read: async (t: number) => rendered[t].frame,
      close: async () => {},
    };
    cells.push(
      ...(await samplesOf(
        clip,
        rendered.map(({ ids }) => ids),
        0,
        EVERY.scene,
        pool,
      )),
    );
  }
  await pool.close();
  if (clips.length === 0) throw new Error(`${data}: the tracker found nothing in the held-out clips.`);

  const kinds = Object.entries({ clips, cells }).filter(([, samples]) => samples.length > 0);
  const probits = fitProbits(clips);
  const spread = minimise(
    { base: 0.6, perDoubt: 1, perDispute: 0.3, perEdge: 4 },
    { base: 0.2, perDoubt: 1, perDispute: 0.1, perEdge: 4 },
    LEAST_SPREAD,
    (terms) =>
      mean(
        kinds.map(([, samples]) =>
          mean(samples.map((own) => intervalScore(bandOf(own, { ...probits, spread: terms })))),
        ),
      ),
  );
  const calibration: Calibration = { ...probits, spread };
  writeFileSync(out, `${JSON.stringify(calibration, null, 2)}\n`);
  console.log(JSON.stringify(calibration));
  for (const [name, samples] of kinds) {
    const bands = samples.map((own) => bandOf(own, calibration));
    const covered = mean(bands.map(({ lower, upper, truth }) => Number(lower <= truth && truth <= upper)));
    const width = quantile(Float64Array.from(bands, ({ lower, upper }) => upper - lower).sort(), 0.5);
    console.log(
      `${name}: ${samples.length} masks, ${covered.toFixed(3)} in their band, whose median is ${width.toFixed(3)} of the area`,
    );
  }
}

const program = new Command('npm run calibrate --')
  .argument('<data>', 'the folder that `npm run train` takes')
  .option('--out <file>', 'where to write', 'models/calibration.json')
  .option(
    '--scenes <count>',
    'how many scenes of cells to track: micrographs set in motion, and drawn ones',
    '32',
  )
  .action(calibrate);
await program.parseAsync().catch((error: Error) => program.error(error.message));
