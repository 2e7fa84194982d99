// Samples for the corrector: a made-up person corrects what the tracker and the selector really get wrong.
import { closeUpAround } from '../src-main/evidence/features/close-up';
import { decoderOf, type Decoder } from '../src-main/evidence/features/decode';
import { scaled } from '../src-main/evidence/image/filters';
import type { Field } from '../src-main/evidence/image/region';
import type { KeyMask } from '../src-main/evidence/keys/correct';
import {
  gesturesOf,
  hintsOf,
  keyMaskOf,
  type OrderedGesture,
  type Setting,
} from '../src-main/evidence/keys/key-mask';
import { mend, type Gesture } from '../src-main/evidence/keys/mend';
import type { PassInput } from '../src-main/evidence/keys/pass';
import { select } from '../src-main/evidence/keys/select';
import { scoreOn, SURE } from '../src-main/evidence/score';
import { click, errorsOf, pieceOf, sideOf, skeleton, stroke, type Area } from './gestures';
import { memoised } from './memoised';
import { firstMarks, keyFrameOf, subjectIn, type Opening, type Subject } from './prompts';
import { record, type Lesson } from './record';
import { rollOut } from './roll-out';
import type { Dice } from './scenes/dice';
import type { Scene } from './scenes/film';
import { blot, ellipseIn, iouWith, roughened, type Truth } from './truth';

/** Nobody clicks in an error that is shallower than so many cells. */
const SLIGHT_ERROR = 2;
/** The chance that a tracked mask is corrected: the least, and what each unit of IoU that it lacks adds. */
const ATTENTION = { least: 0.12, perError: 1.2, most: 0.45 };

/** Records each correction with its ideal: the touched error mended, and all else as it was. */
function recorderFor({ previous, correction }: PassInput, truth: Truth, lesson: Lesson): Decoder | undefined {
  if (!previous || !correction) return undefined;
  return async (region, cues) => {
    const ideal = mend(previous, { ...truth, data: scaled(truth.data, 2 * SURE, -SURE) }, correction);
    const [before, after] = [previous, ideal].map((score) => scoreOn(score, region));
    const changed = after.filter((own, i) => own * before[i] < 0).length / after.length;
    const wanted = after.map((odds) => 1 / (1 + Math.exp(-odds)));
    record(
      lesson,
      region,
      cues,
      { truth: wanted },
      { present: true, changed, ceiling: iouWith(truth, ideal) },
    );
    return lesson.isTaught ? { score: ideal, presence: 1, quality: 1 } : decoderOf('corrector')(region, cues);
  };
}

/** A stroke from within an error, which may run on over what is right. */
function carelessStroke(error: Area, sign: 1 | -1, truth: Truth, dice: Dice): Gesture {
  const side = sideOf(truth, sign, error.region);
  return stroke(dice.chance(0.5) ? side : error, sign, dice, error.deepest);
}

/** One look at a mask: a gesture on its worst error, or one on each side's. */
function gesturesOn(score: Field, truth: Truth, clicking: boolean, dice: Dice): Gesture[] {
  const errors = errorsOf(truth, score).map((area, side) => ({ area, sign: side ? -1 : 1 }) as const);
  const depthOf = ({ area }: (typeof errors)[number]): number => area.depth[area.deepest];
  errors.sort((a, b) => depthOf(b) - depthOf(a));
  return errors
    .slice(0, clicking || dice.chance(0.3) ? 1 : 2)
    .filter((error) => depthOf(error) >= (clicking ? SLIGHT_ERROR : 1))
    .map(({ area, sign }) => {
      if (clicking) return click(area, sign, dice);
      const piece = pieceOf(area, dice.pick(['largest', 'largest', 'deepest', dice] as const));
      return dice.chance(0.7) ? skeleton(piece, sign, dice) : carelessStroke(piece, sign, truth, dice);
    });
}

/** How many looks the person takes, and the chance that one ends in a click and not in strokes. */
interface Habit {
  readonly rounds: number;
  readonly clicks: number;
}

/** Returns the IoU of the corrected mask. */
async function correctInRounds(
  subject: Pick<Subject, 'pixels' | 'next' | 'truth'>,
  start: KeyMask,
  earlier: readonly Gesture[],
  { rounds, clicks }: Habit,
  lesson: Lesson,
  rivals?: Setting['rivals'],
): Promise<number> {
  const [{ truth }, { dice }] = [subject, lesson];
  const frame = await keyFrameOf(subject, (input) => recorderFor(input, truth, lesson));
  const isOrdered = dice.chance(0.5);
  const made: OrderedGesture[] = earlier.map((gesture) => ({ ...gesture, turn: 0 }));
  let mask = start;
  for (let round = 1; round <= rounds; round++) {
    for (const { stencil, sign } of gesturesOn(mask.score, truth, dice.chance(clicks), dice))
      for (const piece of gesturesOf({ [sign > 0 ? 'paint' : 'exclude']: stencil }, []).slice(
        0,
        isOrdered ? 3 : 16,
      ))
        made.push({ ...piece, turn: isOrdered ? round : Infinity });
    mask = await keyMaskOf(frame, made, mask, { rivals });
  }
  return iouWith(truth, mask.score);
}

/** A mask that is sure of itself, and has a part missing or a piece of background attached. */
function spoilt(truth: Truth, scene: Scene, dice: Dice, errors: number): Field {
  const { bounds, area } = truth.shape!;
  const region = closeUpAround(bounds, scene, 0.2 * Math.sqrt(area));
  const data = roughened(scoreOn(truth, region, 0), region, dice.between(0, 2), dice);
  for (let made = 0; made < errors; made++)
    blot({ region, data }, ellipseIn(truth.shape!, 0.7, dice), dice.sign() * dice.between(2, SURE));
  return { region, data };
}

async function correctStill(lesson: Lesson): Promise<number[]> {
  const { scene, dice } = lesson;
  const subject = subjectIn(scene, dice);
  if (!subject) return [];
  const { truth, mistaken } = subject;
  const fromSure = (wanted: Truth, given: Truth, errors: number): Promise<number> => {
    const start = { score: spoilt(given, subject.scene, dice, errors), quality: 1, isTracked: true };
    return correctInRounds(
      { ...subject, truth: wanted },
      start,
      [],
      { rounds: errors ? 2 : 1, clicks: 0.6 },
      lesson,
    );
  };
  if (mistaken?.shape && dice.chance(0.35))
    return [await fromSure(truth, mistaken, 0), await fromSure(mistaken, truth, 0)];
  if (dice.chance(0.25)) return [await fromSure(truth, truth, 1 + dice.below(3))];
  const kind = dice.pick<Opening>(['click', 'click', 'click', 'click', 'box', 'stroke', 'both']);
  const [gestures, setting] = firstMarks(kind, subject, dice);
  const ordered = gestures.map((gesture) => ({ ...gesture, turn: Infinity }));
  const first = await keyMaskOf(await keyFrameOf(subject), ordered, null, setting);
  return [
    await correctInRounds(
      subject,
      first,
      gestures,
      { rounds: 2 + dice.below(3), clicks: 0.7 },
      lesson,
      setting.rivals,
    ),
  ];
}

/** The scene is played faster than it was made, since the tracker seldom errs on clips that it knows. */
async function correctTracks(lesson: Lesson): Promise<number[]> {
  const [{ scene: whole, dice }, ious] = [lesson, [] as number[]];
  const pace = 2 + dice.below(2);
  const render = memoised((t) => whole.render(pace * t));
  const scene = { ...whole, count: Math.floor(whole.count / pace), render };
  await rollOut(scene, dice, {
    decoderFor: () => decoderOf('tracker'),
    async keyAt(t, truth) {
      if (dice.chance(0.4)) return null;
      const subject = {
        scene,
        pixels: render(t).frame,
        next: null,
        truth,
        others: [],
        mistaken: null,
        level: 'object' as const,
      };
      const hints = hintsOf(...firstMarks(dice.pick(['both', 'both', 'stroke']), subject, dice));
      return (await select(await keyFrameOf(subject), hints)).score;
    },
    async watch(t, truth, { score, quality }) {
      const { least, perError, most } = ATTENTION;
      if (!dice.chance(Math.min(most, least + perError * (1 - iouWith(truth, score))))) return;
      const subject = { pixels: render(t).frame, next: render(t - 1).frame, truth };
      const habit = { rounds: dice.chance(0.25) ? 2 : 1, clicks: 0.3 };
      ious.push(await correctInRounds(subject, { score, quality, isTracked: true }, [], habit, lesson));
    },
  });
  return ious;
}

/** Returns the IoU of each corrected mask. */
export const simulateCorrections = (lesson: Lesson): Promise<number[]> =>
  (lesson.isStill ? correctStill : correctTracks)(lesson);
