// The tracker's own runs on scenes. Its decoder, and the corrector, learn to mend the mistakes that it makes there.
import type { Decoder } from '../src-main/evidence/features/decode';
import type { Field, Size } from '../src-main/evidence/image/region';
import { resampleField } from '../src-main/evidence/image/resample';
import { shapeOf } from '../src-main/evidence/image/shape';
import { closeUpAround } from '../src-main/evidence/features/close-up';
import { motionBetween, overviewOf } from '../src-main/evidence/motion/motion';
import { SURE } from '../src-main/evidence/score';
import { hiddenView, reaches } from '../src-main/evidence/tracking/hidden';
import { look } from '../src-main/evidence/tracking/look';
import { heatOf } from '../src-main/evidence/tracking/search';
import { PREDICTION } from '../src-main/evidence/tracking/settings';
import { keyViewOf, startTracker } from '../src-main/evidence/tracking/start';
import { isDoubtful, step, type Services } from '../src-main/evidence/tracking/step';
import type { ObjectView, Rival, Tracker } from '../src-main/evidence/tracking/tracker';
import { lapsesOf } from './lapses';
import { memoised } from './memoised';
import type { Dice } from './scenes/dice';
import type { Scene } from './scenes/film';
import { withScratchPlanes } from './scratch';
import { iouWith, roughened, truthOf, type Truth } from './truth';

const FEWEST_PIXELS = 30;
/** A track that has been this wrong for so many frames starts afresh. */
const LOST = { iou: 0.4, frames: 8 };
/** Searches are made this often where none is needed, or there would be few that find anything. */
const EXTRA_SEARCHES = 0.04;

interface Subject {
  readonly id: number;
  tracker: Tracker | null;
  framesLost: number;
  readonly ious: number[];
}

/** Whoever learns from a run. */
export interface Learner {
  decoderFor(truth: Truth, area: number, others: readonly Truth[]): Decoder;
  /** A key's mask, in place of the true one. */
  keyAt?(frame: number, truth: Truth): Promise<Field | null>;
  /** Shown each mask that is tracked. */
  watch?(frame: number, truth: Truth, view: ObjectView): Promise<void>;
}

/** The true mask, and now and then one as rough as strokes give. */
function keyOf(truth: Truth, size: Size, dice: Dice): Field {
  const region = closeUpAround(truth.shape!.bounds, size);
  const shares = resampleField(truth, region);
  return {
    region,
    data: dice.chance(0.2)
      ? roughened(shares, region, dice.between(1, 4), dice)
      : shares.map((share) => SURE * (2 * share - 1)),
  };
}

/** Tracks a scene's objects, and returns each one's mean IoU. */
export async function rollOut(scene: Scene, dice: Dice, learner: Learner): Promise<number[]> {
  const render = memoised((t) => scene.render(t));
  const overview = memoised((t) => withScratchPlanes(overviewOf)(render(t).frame));
  const motion = memoised(async (from, to) =>
    withScratchPlanes(motionBetween)(await overview(from), await overview(to)),
  );
  const subjects = [1, 2, 3, 4].map((id): Subject => ({ id, tracker: null, framesLost: 0, ious: [] }));

  const start = async (t: number, truth: Truth): Promise<Tracker | null> => {
    if (!truth.shape || truth.shape.area < FEWEST_PIXELS) return null;
    const score = (await learner.keyAt?.(t, truth)) ?? keyOf(truth, scene, dice);
    const shape = shapeOf(score);
    return shape && startTracker(keyViewOf(t, render(t).frame, score, shape), []);
  };
  const lapses = lapsesOf(dice);
  const servicesFor = (id: number, area: number, truths: ReadonlyMap<number, Truth>, t: number): Services => {
    const truth = truths.get(id)!;
    const others = [...truths.values()].filter((other) => other !== truth);
    const record = learner.decoderFor(truth, area, others);
    const decode: Decoder = async (region, cues) => {
      const decoded = await record(region, cues);
      lapses(decoded.score, id, t, truths);
      return decoded;
    };
    return {
      size: scene,
      frame: async (t) => render(t).frame,
      motion,
      look: withScratchPlanes((...input) => look(...input, decode)),
      heatOf: withScratchPlanes(heatOf),
    };
  };

  for (let t = 0; t < scene.count; t++) {
    const { ids } = render(t);
    const views = subjects.flatMap(({ id, tracker }): Rival[] => {
      const age = t - 1 - (tracker?.last.frame ?? -Infinity);
      return tracker && age <= PREDICTION.coastingFrames ? [{ id, view: hiddenView(tracker.last, age) }] : [];
    });
    const truths = new Map(
      subjects
        .filter(({ id, tracker }) => tracker || ids.includes(id))
        .map(({ id }) => [id, truthOf(ids, id, scene)]),
    );
    for (const subject of subjects.filter(({ id }) => truths.has(id))) {
      const { id, tracker } = subject;
      const truth = truths.get(id)!;
      if (!tracker) {
        subject.tracker = await start(t, truth);
        continue;
      }
      const services = servicesFor(id, tracker.area, truths, t);
      const rivals = views.filter((rival) => rival.id !== id);
      const { tracker: next, found } = await step(
        tracker,
        t,
        (bounds) => rivals.filter(({ view }) => reaches(view, bounds)),
        services,
        (view) => isDoubtful(view) || dice.chance(EXTRA_SEARCHES),
      );
      const seen = found?.tracker;
      subject.tracker = next;
      if (seen) await learner.watch?.(t, truth, seen.last);

      const iou = iouWith(truth, seen?.last.score ?? null);
      subject.ious.push(iou);
      subject.framesLost = iou < LOST.iou ? subject.framesLost + 1 : 0;
      if (subject.framesLost >= LOST.frames && (truth.shape?.area ?? 0) > 0.4 * tracker.area) {
        subject.tracker = (await start(t, truth)) ?? subject.tracker;
        subject.framesLost = 0;
      }
    }
  }
  return subjects
    .filter(({ ious }) => ious.length)
    .map(({ ious }) => ious.reduce((a, b) => a + b) / ious.length);
}
