import type { Frame } from '../../media/clip';
import { colourFeatures, placeFeatures, surroundFeatures } from '../appearance/features';
import type { Samples } from '../appearance/forest';
import { pictureOf } from '../image/picture';
import type { Field } from '../image/region';
import { shapeOf, type Shape } from '../image/shape';
import { isCovered, type Likeness } from '../motion/change';
import { withJump } from '../motion/jump';
import type { Neighbour } from '../motion/local-flow';
import type { Motion } from '../motion/motion';
import { closeUp, scoreOn } from '../score';
import { follow } from './follow';
import { KEY_SAMPLES, remember, samplesOf, type Memory } from './memory';
import { pastAtKey } from './past';
import { predict, REACH, type Before } from './prediction';
import { portraitOf, search, type Portrait } from './search';

/** The object in one frame. */
export interface Sighting {
  readonly score: Field;
  readonly shape: Shape;
}

/** What a marked frame teaches about the object. */
export interface Lesson {
  readonly samples: Samples;
  readonly portrait: Portrait;
}

export interface Tracker {
  /** From the last frame in which the object was seen. */
  readonly last: Before;
  /** Frames since then. */
  readonly missed: number;
  readonly memory: Memory;
  readonly portraits: readonly Portrait[];
  /** The running mean of how well the object matches itself from one frame to the next. */
  readonly usualLikeness: Likeness | null;
  /** The largest area that the object has had lately. */
  readonly usualArea: number;
}

export interface Step {
  readonly tracker: Tracker;
  /** `unreadable`: the frame is unlike the last altogether. `missing`: the object is not found in it. */
  readonly status: 'seen' | 'missing' | 'unreadable';
  readonly sighting: Sighting | null;
  /** How much less the track deserves trust after this frame, in units of an easy frame. */
  readonly risk: number;
}

export interface StepInput {
  readonly tracker: Tracker;
  readonly frame: Frame;
  /** The frame of the last sighting and the motion from it; null once it lies over `LONGEST_GAP` back. */
  readonly since: { readonly frame: Frame; readonly motion: Motion } | null;
  readonly next: Neighbour | null;
}

/** The most frames that flow is asked to span. */
export const LONGEST_GAP = 8;
/** Frames that match less than this are not pictures of the same scene. */
export const READABLE = 0.4;
/** The most frames for which an object may be out of sight and still count as there. */
export const LONGEST_HIDING = 2;
/** The object is hidden if it keeps less than this share of its area; once the fall has lasted, than that. */
const SUDDEN_FALL = 0.6;
const LASTING_FALL = 0.15;
/** An object under the first share of its usual area may be partly hidden; under the second, it may be lost. */
const SHRUNK = 0.85;
const REMNANT = 0.35;
/** What is left of the usual area after a frame. */
const AREA_DECAY = 0.98;
const RISK_OF_MISS = 3;
const RISK_OF_SEARCH = 20;
/** The risk of a frame in which the mask has nothing in common with its prediction. */
const RISK_OF_SURPRISE = 20;

export function sightingOf(score: Field | null): Sighting | null {
  const shape = score && shapeOf(score);
  return shape && { score, shape };
}

/** The sighting on the close-up that the tracker would use. */
function closeUpOf({ score, shape }: Sighting, frame: Frame): Field {
  const region = closeUp(shape.bounds, shape.area, REACH + 4, frame);
  return { region, data: scoreOn(score, region) };
}

export function learn(frame: Frame, sighting: Sighting): Lesson {
  const score = closeUpOf(sighting, frame);
  const picture = pictureOf(frame, score.region);
  const place = placeFeatures(score.region, sighting.shape);
  const features = [...colourFeatures(picture), ...surroundFeatures(picture), ...place];
  return { samples: samplesOf(features, score, KEY_SAMPLES), portrait: portraitOf(frame, sighting.score) };
}

export const startTracker = (last: Sighting, lessons: readonly Lesson[]): Tracker => ({
  last: { ...last, past: pastAtKey(last.score.data), onward: null },
  missed: 0,
  memory: { keys: lessons.map((lesson) => lesson.samples), recent: [], older: [], frames: 0 },
  portraits: lessons.map((lesson) => lesson.portrait),
  usualLikeness: null,
  usualArea: last.shape.area,
});

const runningMean = (usual: Likeness, now: Likeness): Likeness => ({
  correlation: 0.7 * usual.correlation + 0.3 * now.correlation,
  changed: 0.7 * usual.changed + 0.3 * now.changed,
});

function overlap(a: Float32Array, b: Float32Array): number {
  let [both, either] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (a[i] > 0 && b[i] > 0) both++;
    if (a[i] > 0 || b[i] > 0) either++;
  }
  return both / Math.max(1, either);
}

function followOn({ tracker, frame, since, next }: StepInput): Step | null {
  if (!since || since.motion.match < READABLE) return null;
  const { last, memory, usualLikeness, usualArea, missed } = tracker;
  const prediction = predict(since.frame, last, frame, since.motion);
  // A change that lasts may be one of lighting, so in the end it is left to the trees.
  if (usualLikeness && missed < LONGEST_HIDING && isCovered(prediction.likeness, usualLikeness)) return null;
  const found = follow(prediction, memory, next, last.shape.area < SHRUNK * usualArea);
  const sighting = found && sightingOf(found.score);
  const least = missed < LONGEST_HIDING ? SUDDEN_FALL * prediction.staying ** 2 : LASTING_FALL;
  if (!sighting || sighting.shape.area < least * last.shape.area) return null;
  const features = [...found.looks, ...placeFeatures(found.score.region, sighting.shape)];
  return {
    status: 'seen',
    sighting: { score: found.evidence, shape: sighting.shape },
    risk: 1 + RISK_OF_SURPRISE * (1 - overlap(prediction.score, found.score.data)),
    tracker: {
      ...tracker,
      last: { ...sighting, past: found.past, onward: found.onward },
      usualArea: Math.max(sighting.shape.area, AREA_DECAY * usualArea),
      missed: 0,
      memory: remember(memory, features, found.score),
      usualLikeness: runningMean(usualLikeness ?? prediction.likeness, prediction.likeness),
    },
  };
}

function followJump(input: StepInput): Step | null {
  const { tracker, frame, since } = input;
  if (!since || since.motion.match < READABLE) return null;
  const motion = withJump(since.motion, since.frame, tracker.last.score, frame);
  const last = { ...tracker.last, onward: null };
  return motion && followOn({ ...input, since: { ...since, motion }, tracker: { ...tracker, last } });
}

/** Takes the track one frame further: follows the object, else searches for it, else lets the frame pass. */
export function step(input: StepInput): Step {
  const followed = followOn(input) ?? followJump(input);
  const { tracker, frame, since } = input;
  const followedArea = followed?.tracker.last.shape.area ?? 0;
  if (followed && followedArea > REMNANT * tracker.usualArea) return followed;
  // One bad frame is likelier than a jump, so the search waits for a second.
  const found = followed || tracker.missed > 0 ? sightingOf(search(frame, tracker.portraits)) : null;
  if (found && found.shape.area > 2 * followedArea) {
    const past = pastAtKey(new Float32Array(found.score.data.length));
    return {
      status: 'seen',
      sighting: found,
      risk: RISK_OF_SEARCH,
      tracker: { ...tracker, last: { ...found, past, onward: null }, missed: 0 },
    };
  }
  return (
    followed ?? {
      status: since && since.motion.match < READABLE ? 'unreadable' : 'missing',
      sighting: null,
      risk: RISK_OF_MISS,
      tracker: { ...tracker, last: { ...tracker.last, onward: null }, missed: tracker.missed + 1 },
    }
  );
}
