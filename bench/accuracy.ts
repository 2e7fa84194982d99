// Accuracy on a DAVIS-style folder: npm run bench -- FOLDER. docs/accuracy.md explains the columns.
import { Command, Option } from 'commander';
import type { Marks } from '../src-main/marks/planes';
import { InputError } from '../src-main/input-error';
import { readMarks } from '../src-main/media/marks-files';
import { Random } from '../src-main/sampler/random';
import type { Segmentation } from '../src-main/segment/result';
import { Segmenter } from '../src-main/segment/segmenter';
import { DEFAULT_SETTINGS } from '../src-main/segment/settings';
import { clipsIn, openLabelled, type ClipPaths, type LabelledClip } from './davis';
import { boundaryScore, mean, regionScore } from './scores';

type Row = Record<string, number>;
type Suite = (labelled: LabelledClip, segmenter: Segmenter, paths: ClipPaths) => Promise<Row>;

const RANDOM_CORRECTIONS = 4;

/** A score's mean over objects and frames, leaving out the first and last frame as DAVIS does. */
async function scored(
  result: Segmentation,
  { clip, truth }: LabelledClip,
  scores: (typeof boundaryScore)[],
): Promise<number[]> {
  const values = scores.map((): number[] => []);
  for (let frame = 1; frame < truth.length - 1; frame++) {
    const { ids } = await result.maps(frame, DEFAULT_SETTINGS);
    for (const id of result.objectIds) {
      const [found, real] = [ids, truth[frame]].map((plane) => plane.map((value) => Number(value === id)));
      scores.forEach((score, i) => values[i].push(score(found, real, clip)));
    }
  }
  return values.map(mean);
}

async function fromMarks(labelled: LabelledClip, segmenter: Segmenter, marks: Marks): Promise<Row> {
  const start = performance.now();
  const result = await segmenter.run(marks);
  const seconds = (performance.now() - start) / 1000;
  const [J, F] = await scored(result, labelled, [regionScore, boundaryScore]);
  const alone = await segmenter.run(marks, { ...DEFAULT_SETTINGS, evidenceOnly: true });
  const [aloneJ, aloneF] = await scored(alone, labelled, [regionScore, boundaryScore]);
  return {
    J,
    F,
    'J, evidence only': aloneJ,
    'F, evidence only': aloneF,
    seconds,
    's a frame': seconds / labelled.truth.length,
  };
}

const SUITES: Record<string, Suite> = {
  mask: (labelled, segmenter) => fromMarks(labelled, segmenter, labelled.keysAt(0)),

  async strokes(labelled, segmenter, { name, strokes }) {
    if (!strokes) throw new InputError(`${name}: this clip has no strokes folder.`);
    return fromMarks(labelled, segmenter, await readMarks(labelled.clip, { marks: strokes }));
  },

  /** What a second true mask gains on the suggested frame, and on random ones. */
  async suggestion(labelled, segmenter) {
    const first = await segmenter.run(labelled.keysAt(0));
    const [J] = await scored(first, labelled, [regionScore]);
    const gainAt = async (frame: number): Promise<number> =>
      (await scored(await segmenter.run(labelled.keysAt(0, frame)), labelled, [regionScore]))[0] - J;
    const random = new Random(labelled.truth.length);
    const gains = [];
    // One random frame from each equal part of the clip: the same mean as free draws, with less noise.
    for (let part = 0; part < RANDOM_CORRECTIONS; part++) {
      const place = (part + random.uniform()) / RANDOM_CORRECTIONS;
      gains.push(await gainAt(1 + Math.floor(place * (labelled.truth.length - 1))));
    }
    return { J, 'gain, suggested': await gainAt(first.suggestedFrame ?? 0), 'gain, random': mean(gains) };
  },
};

async function benchmark(folder: string, options: { suite: string; clips?: string }): Promise<void> {
  const rows: Row[] = [];
  const print = (name: string, cells: string[]): void =>
    console.log(name.padEnd(20), ...cells.map((cell) => cell.padStart(17)));
  for (const paths of clipsIn(folder).filter(
    ({ name }) => options.clips?.split(',').includes(name) ?? true,
  )) {
    const labelled = await openLabelled(paths);
    const segmenter = new Segmenter(labelled.clip);
    const row = await SUITES[options.suite](labelled, segmenter, paths).finally(() => segmenter.close());
    await labelled.clip.close();
    if (rows.push(row) === 1) print('clip', Object.keys(row));
    print(
      paths.name,
      Object.values(row).map((value) => value.toFixed(3)),
    );
  }
  print(
    'mean',
    Object.keys(rows[0] ?? {}).map((column) => mean(rows.map((row) => row[column])).toFixed(3)),
  );
}

const program = new Command('npm run bench --')
  .argument('<folder>', 'CLIP/{frames,truth,strokes}, or the DAVIS download')
  .addOption(new Option('--suite <name>', 'what to measure').choices(Object.keys(SUITES)).default('mask'))
  .option('--clips <names>', 'only these clips, separated by commas')
  .action(benchmark);
await program.parseAsync().catch((error: Error) => program.error(error.message));
