import type { Frame } from '../../media/clip';
import { placeFeatures } from '../appearance/features';
import { cellsWhere } from '../image/masks';
import { meet } from '../image/region';
import { isCovered, type Likeness } from '../motion/change';
import { withJump } from '../motion/jump';
import type { Neighbour } from '../motion/local-flow';
import type { Motion } from '../motion/motion';
import { isFirmlyHeld, weighed, withoutLeaks } from './confidence';
import { follow } from './follow';
import type { Lesson } from './lesson';
import { remember, type Memory } from './memory';
import { moved, shiftOnly, type Move } from './move';
import { pastAtKey } from './past';
import { predict, type Before } from './prediction';
import { resemblance, search, type Portrait } from './search';
import { sightingOf, type Sighting } from './sighting';

export interface Tracker {
  /** From the last frame in which the object was seen. */
  readonly last: Before;
  /** Frames since then. */
  readonly missed: number;
  /** The last sighting of all of the object, carried on to the frame of `last`. */
  readonly whole: Sighting;
  readonly memory: Memory;
  readonly portraits: readonly Portrait[];
  /** The running mean of how well the object matches itself from one frame to the next. */
  readonly usualLikeness: Likeness | null;
  /** The largest area that the object has had lately, at its present scale. */
  readonly usualArea: number;
  /** The most that its colours have lately resembled a portrait's. */
  readonly usualResemblance: number;
}

export interface Step {
  readonly tracker: Tracker;
  /** `unreadable`: the frame is unlike the last altogether. `missing`: the object is not found in it. */
  readonly status: 'seen' | 'missing' | 'unreadable';
  readonly sighting: Sighting | null;
  /** How much less the track deserves trust after this frame, in units of an easy frame. */
  readonly risk: number;
}

/** A step in which something was followed, and what says whether that is the object. */
interface Candidate extends Step {
  readonly held: boolean;
  /** It is not held, and has quickly come to look like something else. */
  readonly astray: boolean;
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
/** Shares of its usual area. Over the first an object is whole; under the second partly hidden; under the last lost. */
const INTACT = 0.97;
const PART_MISSING = 0.9;
const REMNANT = 0.35;
/** What is left of the usual area after a frame. */
const AREA_DECAY = 0.98;
/** The same for the usual resemblance, and the share of it under which a mask looks like something else. */
const RESEMBLANCE_DECAY = 0.99;
const ESTRANGED = 0.7;
const RISK_OF_MISS = 3;
const RISK_OF_SEARCH = 20;
/** The risk of a frame in which the mask has nothing in common with its prediction. */
const RISK_OF_SURPRISE = 20;

/** `whole` is all of the object, where `last` is only the part of it that shows. */
export const startTracker = (last: Sighting, lessons: readonly Lesson[], whole = last): Tracker => ({
  last: { ...last, past: pastAtKey(last.score.data), onward: null },
  whole,
  missed: 0,
  memory: { keys: lessons.map((lesson) => lesson.samples), recent: [], older: [], frames: 0 },
  portraits: lessons.map((lesson) => lesson.portrait),
  usualLikeness: null,
  usualArea: whole.shape.area,
  usualResemblance: 0,
});

const runningMean = (usual: Likeness, now: Likeness): Likeness => ({
  correlation: 0.7 * usual.correlation + 0.3 * now.correlation,
  changed: 0.7 * usual.changed + 0.3 * now.changed,
});

/** All of the object, while part of it seems hidden. */
export const hiddenWhole = ({ last, whole, usualArea }: Tracker): Sighting | null =>
  last.shape.area < PART_MISSING * usualArea ? whole : null;

const wholeAfter = ({ whole, usualArea }: Tracker, seen: Sighting, move: Move): Sighting =>
  seen.shape.area >= INTACT * usualArea ? seen : moved(whole, move);

function overlap(a: Float32Array, b: Float32Array): number {
  let [both, either] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (a[i] > 0 && b[i] > 0) both++;
    if (a[i] > 0 || b[i] > 0) either++;
  }
  return both / Math.max(1, either);
}

function followOn({ tracker, frame, since, next }: StepInput): Candidate | null {
  if (!since || since.motion.match < READABLE) return null;
  const { last, memory, usualLikeness, usualArea, missed } = tracker;
  const prediction = predict(since.frame, last, hiddenWhole(tracker), frame, since.motion);
  // A change that lasts may be one of lighting, so in the end it is left to the trees.
  if (usualLikeness && missed < LONGEST_HIDING && isCovered(prediction.likeness, usualLikeness)) return null;
  const found = follow(prediction, memory, next);
  const sighting = found && sightingOf(found.score);
  const least = missed < LONGEST_HIDING ? SUDDEN_FALL * prediction.staying ** 2 : LASTING_FALL;
  if (!sighting || sighting.shape.area < least * last.shape.area) return null;
  const features = [
    ...found.looks,
    ...placeFeatures(found.score.region, (prediction.whole ?? sighting).shape),
  ];
  const { score, witnesses } = found;
  const { stretch } = prediction.move;
  const cells = cellsWhere(score.data.length, (i) => score.data[i] > 0);
  const resembles = resemblance(prediction.picture, found.looks, cells, tracker.portraits);
  const held = isFirmlyHeld(cells, witnesses);
  return {
    held,
    astray: !held && resembles < ESTRANGED * tracker.usualResemblance,
    status: 'seen',
    sighting: { score: weighed(score, prediction.picture, witnesses), shape: sighting.shape },
    risk: 1 + RISK_OF_SURPRISE * (1 - overlap(prediction.score, score.data)),
    tracker: {
      ...tracker,
      last: { ...sighting, past: found.past, onward: found.onward },
      whole: wholeAfter(tracker, sighting, prediction.move),
      usualArea: Math.max(sighting.shape.area, AREA_DECAY * usualArea * stretch.x * stretch.y),
      usualResemblance: Math.max(resembles, RESEMBLANCE_DECAY * tracker.usualResemblance),
      missed: 0,
      memory: remember(memory, features, withoutLeaks(score, witnesses)),
      usualLikeness: runningMean(usualLikeness ?? prediction.likeness, prediction.likeness),
    },
  };
}

function followJump(input: StepInput): Candidate | null {
  const { tracker, frame, since } = input;
  if (!since || since.motion.match < READABLE) return null;
  const motion = withJump(since.motion, since.frame, tracker.last.score, frame);
  const last = { ...tracker.last, onward: null };
  return motion && followOn({ ...input, since: { ...since, motion }, tracker: { ...tracker, last } });
}

/** A mask that is small but held may be the whole of a receding object: only more of the same replaces it. */
function replaces({ shape }: Sighting, { astray, held, tracker }: Candidate): boolean {
  const followed = tracker.last.shape;
  return astray || (shape.area > 2 * followed.area && (!held || meet(shape.bounds, followed.bounds)));
}

/** Takes the track one frame further: follows the object, else searches for it, else lets the frame pass. */
export function step(input: StepInput): Step {
  const followed = followOn(input) ?? followJump(input);
  const { tracker, frame, since } = input;
  if (followed && !followed.astray && followed.tracker.last.shape.area > REMNANT * tracker.usualArea)
    return followed;
  // One bad frame is likelier than a jump, so the search waits for a second.
  const found = followed || tracker.missed > 0 ? sightingOf(search(frame, tracker.portraits)) : null;
  if (found && (!followed || replaces(found, followed))) {
    const past = pastAtKey(new Float32Array(found.score.data.length));
    const { x, y } = tracker.whole.shape;
    const whole = wholeAfter(tracker, found, shiftOnly({ x: found.shape.x - x, y: found.shape.y - y }));
    return {
      status: 'seen',
      sighting: found,
      risk: RISK_OF_SEARCH,
      tracker: { ...tracker, whole, last: { ...found, past, onward: null }, missed: 0 },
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
