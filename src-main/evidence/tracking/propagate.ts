// The cues that carry an earlier view of the object, and its rivals, into a new close-up.
import { floats } from '../../kernels/scratch-planes';
import { strided } from '../features/close-up';
import type { Features } from '../features/features';
import { pictureOf, type Exposure, type Picture } from '../features/picture';
import type { Crop } from '../image/crop';
import { addScaled, divided, dot, greater, mixed, positive, scaled, sumOf } from '../image/filters';
import { cellCount, type Field, type Region } from '../image/region';
import { cameraFlow } from '../motion/camera';
import { resampleFlow, type Flow } from '../motion/flow';
import { carried, flowGap, localFlow, misfitUnder, type Guess } from '../motion/local-flow';
import { medianFlow, NO_SHIFT, plus, shifted, uniformFlow, type Shift } from '../motion/shift';
import { scoreOn, sharesOf } from '../score';
import { VIEW } from './settings';
import type { Rival, Tracker, ObjectView } from './tracker';

/** All that decides the features of a part of a frame. */
export interface CloseUp {
  readonly region: Region;
  readonly exposure: Exposure;
}

/** Where to look for the object in a frame. */
export interface Attempt extends CloseUp {
  readonly frame: number;
  /** The view to compare with, and how far the object is thought to have moved since. */
  readonly reference: 'last' | 'whole';
  readonly shift: Shift;
  /** How far the flow is believed about the shift of the whole object, from 0 to 1, and what is assumed otherwise. */
  readonly trust: number;
  readonly assumed: Shift;
  /** Whether this is where the object should come out from behind a rival. */
  readonly emerging: boolean;
  /** The whole frame's flow back to the reference, how well that fits, and the object's shift by it. Null in a search. */
  readonly motion: { readonly guess: Guess; readonly match: number; readonly shift: Shift } | null;
}

/** The pixels of an attempt's region, and of the same region in the reference's frame. */
export interface Crops {
  readonly now: Crop;
  readonly before: Crop;
  /** Those of `now`, if another track has worked them out. */
  readonly features?: Features;
}

/** All at stride 2, but for `warped`. */
export interface Propagation {
  /** Back to the reference, less the attempt's shift. */
  readonly flow: Flow;
  /** The object's shift since the reference, going by the flow. */
  readonly shift: Shift;
  /** The reference's score, carried here by the flow. */
  readonly warped: Field;
  readonly amodal: Float32Array;
  readonly descent: Float32Array;
  readonly comotion: Float32Array;
  readonly rivalMask: Float32Array;
  /** The mean of `flowGap` to the camera's flow over the object. */
  readonly independence: number;
  readonly cues: readonly (Float32Array | number)[];
}

/** The planes that `rivalCues` gives. */
const RIVAL_CUES = 8;

/** The object's shift, given the median flow back from its cells. A sliver's flow says little about the whole. */
export const shiftAfter = ({ shift, trust, assumed }: Attempt, rest: Shift): Shift =>
  plus(assumed, plus(plus(shift, rest, -1), assumed, -1), trust);

interface Pair {
  readonly here: Picture;
  readonly there: Picture;
  readonly flow: Flow;
}

/** What the rivals claim, and how much better the nearest one's motion explains each cell than the object's own. */
function rivalCues(
  { here, there, flow }: Pair,
  tracker: Tracker,
  attempt: Attempt,
  rivals: readonly Rival[],
  own: { readonly shift: Shift; readonly gap: Float32Array; readonly misfit: Float32Array },
): (Float32Array | number)[] {
  const { region } = here;
  const { last } = tracker;
  const adjacent = attempt.motion && Math.abs(attempt.frame - last.frame) === 1;
  // A jolt of the camera moves the rivals as it does the object.
  const jolt = adjacent ? plus(own.shift, last.velocity, -1) : NO_SHIFT;
  const claims = rivals.map(({ id, view }) => {
    const shift = plus(view.velocity, jolt);
    const moved = shifted(region, shift, -1);
    const amodal = scoreOn(view.amodal, moved, 0);
    return { view, shift, moved, amodal, mass: sumOf(amodal), depth: tracker.depths[id] ?? 0 };
  });
  // From the frame before, the flow brings what they claim. Otherwise each is taken to keep its speed.
  const union = (fieldOf: (view: ObjectView) => Field, beyond?: number): Float32Array => {
    const planes = claims.map(({ view, moved }) =>
      scoreOn(fieldOf(view), adjacent ? there.region : moved, beyond),
    );
    return adjacent ? carried(planes.reduce(greater), flow) : planes.reduce(greater);
  };
  const depth = claims.reduce(
    (sum: Float32Array, claim) => addScaled(sum, claim.amodal, claim.depth),
    floats(cellCount(region)),
  );
  const nearest = claims.reduce((a, b) => (b.mass > a.mass ? b : a));
  const theirs = uniformFlow(region, plus(attempt.shift, nearest.shift, -1));
  const compared = adjacent
    ? [
        addScaled(flowGap(flow, theirs), own.gap, -1),
        addScaled(misfitUnder(theirs, here, there), own.misfit, -1),
      ]
    : [0, 0];
  return [
    sharesOf(union((view) => view.score)),
    claims.map(({ amodal }) => amodal).reduce(greater),
    union((view) => view.descent, 0),
    depth,
    ...compared,
    scaled(
      union((view) => view.likeness.memory, -1),
      1,
      1,
      0,
    ),
    scaled(
      union((view) => view.likeness.keys, -1),
      1,
      1,
      0,
    ),
  ];
}

export function propagate(
  tracker: Tracker,
  attempt: Attempt,
  crops: Crops,
  rivals: readonly Rival[],
): Propagation {
  const view: ObjectView = tracker[attempt.reference];
  const region = strided(attempt.region, 2);
  const here = pictureOf(crops.now, region, attempt.exposure);
  const there = pictureOf(crops.before, shifted(region, attempt.shift, -1), view.exposure);
  const { flow, miss } = localFlow(here, there, attempt.motion?.guess ?? null);
  const before = scoreOn(view.score, shifted(attempt.region, attempt.shift, -1));
  const warped = { region: attempt.region, data: carried(before, resampleFlow(flow, attempt.region)) };
  const inside = scoreOn(warped, region);

  const rest = medianFlow(flow, inside) ?? NO_SHIFT;
  const shift = shiftAfter(attempt, rest);
  const [rigid, camera] = [uniformFlow(region, rest), cameraFlow(flow, inside)];
  const [misfit, cameraMisfit, rigidMisfit] = [flow, camera, rigid].map((own) =>
    misfitUnder(own, here, there),
  );
  const [fromCamera, fromObject] = [flowGap(flow, camera), flowGap(flow, rigid)];
  const brought = (field: Field): Float32Array => carried(scoreOn(field, there.region, 0), flow);
  const descent = divided(brought(view.descent), scaled(misfit, 2, 1 - 2 * VIEW.fairMisfit, 1));
  const moving = scaled(addScaled(fromCamera, fromObject, -1), 1, 0, -2, 2);
  const comotion = mixed(brought(view.comotion), 1 - VIEW.comotionRate, moving, VIEW.comotionRate);
  const cells = positive(inside);

  const moved = shifted(region, shift, -1);
  const amodal = scoreOn(view.amodal, moved, 0);
  const own = { shift: plus(attempt.shift, rest, -1), gap: fromObject, misfit: rigidMisfit };
  const claims = rivals.length
    ? rivalCues({ here, there, flow }, tracker, attempt, rivals, own)
    : new Array<number>(RIVAL_CUES).fill(0);
  const cues = [
    scaled(sharesOf(scoreOn(view.score, moved)), 2),
    amodal,
    scaled(descent, 2),
    comotion,
    miss,
    misfit,
    addScaled(cameraMisfit, misfit, -1),
    addScaled(rigidMisfit, misfit, -1),
    fromCamera,
    fromObject,
    ...claims,
  ];
  const rivalMask = typeof claims[0] === 'number' ? floats(amodal.length) : claims[0];
  return {
    flow,
    shift,
    warped,
    amodal,
    descent,
    comotion,
    rivalMask,
    independence: dot(fromCamera, cells) / (sumOf(cells) + 1e-3),
    cues,
  };
}
