// Taking one object to the next frame: first where the flow leads, and if that fails, anywhere.
import type { Frame } from '../../media/clip';
import { closeUpAround, isCutOff, strided } from '../features/close-up';
import { cropFor, type Crop } from '../image/crop';
import { addScaled, scaled } from '../image/filters';
import {
  meet,
  type Bounds,
  type Field,
  type Region,
  type Size,
  regionBounds,
  regionOver,
  padded,
} from '../image/region';
import { resampleFlow, type Flow } from '../motion/flow';
import { carried } from '../motion/local-flow';
import { SAME_SHOT, type Motion } from '../motion/motion';
import { lengthOf, medianFlow, NO_SHIFT, plus, shifted, shiftedBounds, type Shift } from '../motion/shift';
import { scoreOn, sharesOf } from '../score';
import { coasted, COASTING_FRAMES } from './hidden';
import type { Outcome } from './look';
import type { Attempt, Crops } from './propagate';
import { expectedPlace, peaksOf, searchRegions } from './search';
import type { Rival, SettledTracker, Tracker, ObjectView } from './tracker';

/** The frames, and whoever does the heavy work: a pool of workers in the product, and its own thread in training. */
export interface Services {
  readonly size: Size;
  frame(index: number): Promise<Frame>;
  motion(from: number, to: number): Promise<Motion>;
  look(tracker: Tracker, attempt: Attempt, crops: Crops, rivals: readonly Rival[]): Promise<Outcome>;
  heatOf(tracker: SettledTracker, crop: Crop, region: Region): Promise<Field>;
}

/** The flow is followed from a view that is at most this many frames old. */
const FLOW_FRAMES = 3;
/** The share of its slip that an object is expected to keep. */
const SLIP_KEPT = 0.8;
/** The flow is believed in full while this share of the object shows, and this far where it has only coasted. */
const TRUSTED_SHARE = 0.4;
const COASTING_TRUST = 0.3;
/** The presence at which an object counts as seen: where the flow led, behind a rival, and after a search or a cut. */
const PRESENT = { followed: 0.5, emerging: 0.7, found: 0.85 };
/** Flow makes even strange frames match somewhat. Where frames have matched this well, the least is higher. */
const STEADY = { match: 0.9, least: 0.7 };
/** The share of its familiarity that a find must have, and the less that will do for a fine mask. Set on training clips. */
const RESEMBLANCE = { least: 0.72, ifFine: 0.6, fineQuality: 0.85 };
/** The share of its quality that a find must have. Set on training clips. */
const FOUND_QUALITY = 0.8;
/** Under this quality the frame is searched, and a find must be this much better than what it replaces. */
const DOUBTFUL = 0.5;
const BETTER = 0.2;
/** A find of lower quality is more likely something else, unless it is where the object was expected. */
const LEAST_FIND = { anywhere: 0.45, expected: 0.25 };

/** How far the whole frame's backward flow says that a view has moved. */
function shiftBy(back: Flow, { score, extent, velocity }: ObjectView): Shift {
  const { stepX, stepY } = back.region;
  const reach = 2 * lengthOf(velocity) + 0.15 * regionBounds(back.region).right;
  const size = {
    width: Math.round(back.region.width * stepX),
    height: Math.round(back.region.height * stepY),
  };
  const near = resampleFlow(back, regionOver(padded(extent, reach, size), stepX));
  const inside = carried(sharesOf(scoreOn(score, near.region)), near);
  const flow = medianFlow(near, scaled(inside, 1, -0.3));
  return flow ? plus(NO_SHIFT, flow, -1) : velocity;
}

/** Where the flow and the object's own motion lead; null if it has been gone too long for that. */
export async function attemptFor(
  tracker: Tracker,
  frame: number,
  services: Services,
): Promise<Attempt | null> {
  const { last, slip, area } = tracker;
  const frames = Math.abs(frame - last.frame);
  if (frames > FLOW_FRAMES) return null;
  const { flow: back, match } = await services.motion(frame, last.frame);
  const byFlow = shiftBy(back, last);
  const extra = plus(NO_SHIFT, slip, SLIP_KEPT * frames);
  const shift = plus(byFlow, extra);
  const region = closeUpAround(
    shiftedBounds(last.extent, shift),
    services.size,
    0.5 * lengthOf(extra),
    tracker,
  );
  const whole = resampleFlow(back, strided(region, 4));
  const { stepX, stepY } = whole.region;
  const mask = sharesOf(scoreOn(last.score, shifted(whole.region, shift, -1)));
  const flow = {
    region: whole.region,
    u: addScaled(whole.u, scaled(mask, -extra.x, shift.x), 1 / stepX),
    v: addScaled(whole.v, scaled(mask, -extra.y, shift.y), 1 / stepY),
  };
  return {
    frame,
    region,
    reference: 'last',
    shift,
    trust: Math.min(1, last.shape.area / (TRUSTED_SHARE * area)),
    assumed: coasted(last.course, frames),
    emerging: false,
    motion: { guess: { flow, step: back.region.stepX }, match, shift: byFlow },
  };
}

/** Whether a rival that was within `extent` a frame ago can show in a region. */
export const reaches = ({ extent, velocity }: { extent: Bounds; velocity: Shift }, region: Region): boolean =>
  meet(shiftedBounds(extent, velocity), regionBounds(region));

async function lookAt(
  tracker: Tracker,
  attempt: Attempt,
  rivals: readonly Rival[],
  services: Services,
): Promise<Outcome> {
  const [now, before] = await Promise.all([
    services.frame(attempt.frame),
    services.frame(tracker[attempt.reference].frame),
  ]);
  const cells = strided(attempt.region, 2);
  const crops = { now: cropFor(now, cells), before: cropFor(before, shifted(cells, attempt.shift, -1)) };
  return services.look(
    tracker,
    attempt,
    crops,
    rivals.filter(({ view }) => reaches(view, attempt.region)),
  );
}

/** The decoder is quick to take any person for a lost one, so a find must be nearly as sure, and as like the keys, as the object was. */
const resembles = ({ familiarity, quality }: ObjectView, whole: ObjectView): boolean =>
  quality >= FOUND_QUALITY * Math.min(whole.quality, RESEMBLANCE.fineQuality) &&
  familiarity >=
    whole.familiarity * (quality >= RESEMBLANCE.fineQuality ? RESEMBLANCE.ifFine : RESEMBLANCE.least);

export async function follow(
  tracker: Tracker,
  attempt: Attempt,
  rivals: readonly Rival[],
  services: Services,
): Promise<Outcome> {
  let outcome = await lookAt(tracker, attempt, rivals, services);
  const view = outcome.seen?.last;
  if (view && isCutOff(view.score, services.size)) {
    const region = closeUpAround(view.extent, services.size, 0.25 * Math.sqrt(tracker.area), tracker);
    outcome = await lookAt(outcome.settled, { ...attempt, region }, rivals, services);
  }
  const { seen, presence } = outcome;
  const sameShot =
    attempt.motion && attempt.motion.match >= (tracker.match > STEADY.match ? STEADY.least : SAME_SHOT);
  const expected = sameShot || attempt.emerging;
  const counts =
    seen &&
    presence >= PRESENT[sameShot ? 'followed' : attempt.emerging ? 'emerging' : 'found'] &&
    (expected || resembles(seen.last, tracker.whole));
  return counts ? outcome : { ...outcome, seen: null };
}

export const isDoubtful = (seen: Pick<ObjectView, 'quality' | 'astray'> | null | undefined): boolean =>
  !seen || seen.astray || seen.quality < DOUBTFUL;

/** The better of what following gave and what a search of the frame finds; null if the object is absent. */
export async function recover(
  { settled, seen }: Pick<Outcome, 'settled' | 'seen'>,
  frame: number,
  rivals: readonly Rival[],
  services: Services,
): Promise<Tracker | null> {
  const { whole, last } = settled;
  const attemptAt = (place: Shift, emerging: boolean): Attempt => {
    const shift = plus(place, whole.shape, -1);
    const region = closeUpAround(
      shiftedBounds(whole.shape.bounds, shift),
      services.size,
      0.15 * Math.sqrt(whole.shape.area),
      settled,
    );
    const trust = emerging ? COASTING_TRUST : 1;
    return { frame, region, reference: 'whole', shift, trust, assumed: shift, emerging, motion: null };
  };
  const find = async (attempt: Attempt, least: number): Promise<Tracker | null> => {
    const found = (await follow(settled, attempt, rivals, services)).seen;
    if (!found || found.last.quality < least) return null;
    const name = seen?.last.astray ? 'familiarity' : 'quality';
    return found.last[name] >= (seen?.last[name] ?? 0) + BETTER ? found : null;
  };

  // What comes out behind a rival may already be in that one's mask, where a search would not look.
  const behind = attemptAt(expectedPlace(settled, frame), true);
  const coasting =
    !seen &&
    Math.abs(frame - last.frame) <= COASTING_FRAMES &&
    rivals.some(({ view }) => reaches(view, behind.region));
  const emerged = coasting && (await find(behind, LEAST_FIND.expected));
  if (emerged) return emerged;

  const pixels = await services.frame(frame);
  const heats: Field[] = [];
  for (const region of searchRegions(settled, frame, services.size))
    heats.push(await services.heatOf(settled, cropFor(pixels, region), region));
  for (const peak of peaksOf(heats, settled, frame, rivals)) {
    const found = await find(attemptAt(peak, false), LEAST_FIND.anywhere);
    if (found) return found;
  }
  return seen;
}
