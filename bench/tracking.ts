// Suites that track whole clips.
import { InputError } from '../src-main/input-error';
import { readMarks } from '../src-main/media/marks-files';
import { Random } from '../src-main/sampler/random';
import type { Segmentation } from '../src-main/segment/result';
import type { Segmenter } from '../src-main/segment/segmenter';
import { errorsOf, skeleton } from '../training/gestures';
import { Dice } from '../training/scenes/dice';
import { truthOf } from '../training/truth';
import { stamp } from '../src-main/marks/stencil';
import type { ClipPaths, LabelledClip } from './davis';
import { boundaryScore, mean, regionScore } from './scores';

/** Each column holds a value for each object, so that the mean over clips is one over objects, as in DAVIS 2017. */
export type Row = Record<string, number[]>;
export type Suite = (labelled: LabelledClip, segmenter: Segmenter, paths: ClipPaths) => Promise<Row>;

const RANDOM_CORRECTIONS = 4;

export const maskOf = (ids: ArrayLike<number>, id: number): Uint8Array => {
  const mask = new Uint8Array(ids.length);
  for (let i = 0; i < ids.length; i++) mask[i] = ids[i] === id ? 1 : 0;
  return mask;
};

/** For each score, each object's mean over frames, leaving out the first and last as DAVIS does. */
async function scored(
  result: Segmentation,
  { clip, truth }: LabelledClip,
  scores: (typeof boundaryScore)[],
): Promise<number[][]> {
  const values = scores.map(() => result.objectIds.map((): number[] => []));
  for (let frame = 1; frame < truth.length - 1; frame++) {
    const { ids } = await result.maps(frame);
    result.objectIds.forEach((id, k) => {
      const [found, real] = [maskOf(ids, id), maskOf(truth[frame], id)];
      scores.forEach((score, i) => values[i][k].push(score(found, real, clip)));
    });
  }
  return values.map((objects) => objects.map(mean));
}

async function fromMarks(
  labelled: LabelledClip,
  segmenter: Segmenter,
  marks: Parameters<Segmenter['run']>[0],
): Promise<Row> {
  const [J, F] = await scored(await segmenter.run(marks), labelled, [regionScore, boundaryScore]);
  const [alone] = await scored(await segmenter.run(marks, { evidenceOnly: true }), labelled, [regionScore]);
  return { J, F, 'J, evidence only': alone };
}

export const TRACKING_SUITES: Record<string, Suite> = {
  mask: (labelled, segmenter) => fromMarks(labelled, segmenter, labelled.keysAt(0)),

  async strokes(labelled, segmenter, { name, strokes }) {
    if (!strokes) throw new InputError(`${name}: this clip has no strokes folder.`);
    return fromMarks(labelled, segmenter, await readMarks(labelled.clip, { marks: strokes }));
  },

  /** One stroke along object 1 in the middle frame, and none on the background. */
  async stroke(labelled, segmenter) {
    const { clip, truth } = labelled;
    const middle = truth.length >> 1;
    const { stencil } = skeleton(errorsOf(truthOf(truth[middle], 1, clip), null)[0], 1, new Dice(1));
    const strokes = stamp(new Uint8Array(truth[middle].length), clip, stencil, 1);
    const [J] = await scored(await segmenter.run(new Map([[middle, { strokes }]])), labelled, [regionScore]);
    return { J };
  },

  /** What a second true mask gains on the suggested frame, and on random ones. */
  async suggestion(labelled, segmenter) {
    const first = await segmenter.run(labelled.keysAt(0));
    const [J] = await scored(first, labelled, [regionScore]);
    const gainAt = async (frame: number): Promise<number> =>
      mean((await scored(await segmenter.run(labelled.keysAt(0, frame)), labelled, [regionScore]))[0]) -
      mean(J);
    const random = new Random(labelled.truth.length);
    const gains = [];
    // One random frame from each equal part of the clip: the same mean as free draws, with less noise.
    for (let part = 0; part < RANDOM_CORRECTIONS; part++) {
      const place = (part + random.uniform()) / RANDOM_CORRECTIONS;
      gains.push(await gainAt(1 + Math.floor(place * (labelled.truth.length - 1))));
    }
    return { J, 'gain, suggested': [await gainAt(first.suggestedFrame ?? 0)], 'gain, random': [mean(gains)] };
  },
};
