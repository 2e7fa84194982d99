// Taking one object to the next frame: first where the flow leads, and if that fails, anywhere.
import { inScratchNow } from '../../kernels/scratch-planes';
import type { Frame } from '../../media/clip';
import { closeUpAround, isCutOff, strided } from '../features/close-up';
import { cropFor, type Crop } from '../image/crop';
import { enclosing, regionBounds } from '../image/region';
import type { Field, Region, Size } from '../image/region';
import { SAME_SHOT, type Motion } from '../motion/motion';
import { shifted } from '../motion/shift';
import type { Detection, Outcome } from './look';
import { keysAlone } from './memory';
import { attemptAt, attemptByFlow } from './predict';
import type { Attempt, CloseUp, Crops } from './propagate';
import { expectedPlace, peaksOf, searchRegions } from './search';
import { ACCEPTANCE, PREDICTION, SEARCH } from './settings';
import type { ObjectView, Rival, RivalsIn, SettledTracker, Tracker } from './tracker';

/** The frames, and whoever does the heavy work: a pool of workers in the product, and its own thread in training. */
export interface Services {
  readonly size: Size;
  frame(index: number): Promise<Frame>;
  motion(from: number, to: number): Promise<Motion>;
  /** The close-up that another track of the object took of the frame in hand. */
  readonly offered?: CloseUp;
  look(tracker: Tracker, attempt: Attempt, crops: Crops, rivals: readonly Rival[]): Promise<Outcome>;
  heatOf(tracker: SettledTracker, crop: Crop, region: Region): Promise<Field>;
}

export interface Step {
  /** What the track goes on from. */
  readonly tracker: Tracker;
  /** Null where the object is absent. */
  readonly found: Detection | null;
}

/** Whether the object is worth a search of the frame, given what following it gave. */
export const isDoubtful = (seen: ObjectView | undefined): boolean =>
  !seen || seen.drifted || seen.quality < SEARCH.doubtful;

export async function step(
  before: Tracker,
  frame: number,
  rivalsIn: RivalsIn,
  services: Services,
  searches = isDoubtful,
): Promise<Step> {
  const { size, offered } = services;
  const age = Math.abs(frame - before.last.frame);
  // The first look learns the last view. Where there is no look by the flow, an earlier step's has done so.
  let tracker = before as SettledTracker;
  const detect = async (attempt: Attempt): Promise<Detection | null> => {
    const { settled, found } = await lookAround(tracker, attempt, rivalsIn, services);
    tracker = settled;
    return found && isTheObject(found, attempt, settled) ? found : null;
  };
  const ending = (found: Detection | null): Step => ({ tracker: found?.tracker ?? tracker, found });

  // Follow the flow.
  const motion = age <= PREDICTION.flowFrames ? await services.motion(frame, before.last.frame) : null;
  const followed =
    motion && (await detect(inScratchNow(() => attemptByFlow(before, frame, motion, size, offered))));
  if (!searches(followed?.tracker.last)) return ending(followed);

  // A track that has drifted has learnt the wrong thing.
  if ((followed?.tracker ?? tracker).last.drifted)
    tracker = { ...tracker, memory: keysAlone(tracker.memory) };

  // What comes out behind a rival may already be in that one's mask, where a search would not look.
  const behind = attemptAt(tracker, frame, expectedPlace(tracker, frame), true, size);
  if (!followed && age <= PREDICTION.coastingFrames && rivalsIn(regionBounds(behind.region)).length > 0) {
    const found = await detect(behind);
    if (isBetter(found, null)) return ending(found);
  }

  // Read the memory out over the whole frame, and look at the likeliest places.
  const [pixels, heats]: [Frame, Field[]] = [await services.frame(frame), []];
  for (const region of searchRegions(tracker, frame, size))
    heats.push(await services.heatOf(tracker, cropFor(pixels, region), region));
  for (const peak of peaksOf(heats, tracker, frame, rivalsIn)) {
    const found = await detect(attemptAt(tracker, frame, peak, false, size));
    if (isBetter(found, followed)) return ending(found);
  }
  return ending(followed);
}

/** A look at an attempt's close-up, and at a wider one if the mask runs out of it. */
async function lookAround(
  tracker: Tracker,
  attempt: Attempt,
  rivalsIn: RivalsIn,
  services: Services,
): Promise<Outcome> {
  const [now, before] = await Promise.all(
    [attempt.frame, tracker[attempt.reference].frame].map((index) => services.frame(index)),
  );
  const lookAt = (from: Tracker, region: Region): Promise<Outcome> => {
    const cells = strided(region, 2);
    const crops = { now: cropFor(now, cells), before: cropFor(before, shifted(cells, attempt.shift, -1)) };
    const rivals = rivalsIn(enclosing(regionBounds(attempt.region), regionBounds(region)));
    return services.look(from, { ...attempt, region }, crops, rivals);
  };
  const outcome = await lookAt(tracker, attempt.region);
  const view = outcome.found?.tracker.last;
  if (!view || !isCutOff(view.score, services.size)) return outcome;
  return lookAt(
    outcome.settled,
    closeUpAround(view.extent, services.size, 0.25 * Math.sqrt(tracker.area), tracker),
  );
}

const confidenceOf = ({ presence, tracker }: Detection): number => presence * tracker.last.quality;

/**
 * The decoder is quick to take any person for a lost one. So after a search or a cut, a mask must be nearly as sure,
 * and as like the keys, as the object was.
 */
function isTheObject(found: Detection, { motion, emerging }: Attempt, { whole, match }: Tracker): boolean {
  const { steady, fine } = ACCEPTANCE;
  if (found.presence < ACCEPTANCE.presence) return false;
  if (emerging || (motion && motion.match >= (match > steady.match ? steady.least : SAME_SHOT))) return true;
  const { quality, familiarity } = found.tracker.last;
  return (
    confidenceOf(found) >= ACCEPTANCE.confidence * Math.min(whole.quality, fine.quality) &&
    familiarity >= whole.familiarity * (quality >= fine.quality ? fine : ACCEPTANCE).familiarity
  );
}

function isBetter(found: Detection | null, followed: Detection | null): boolean {
  const worth = (own: Detection | null): number =>
    !own ? 0 : followed?.tracker.last.drifted ? own.tracker.last.familiarity : confidenceOf(own);
  return worth(found) >= worth(followed) + SEARCH.better;
}
