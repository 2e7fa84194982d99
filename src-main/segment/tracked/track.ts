// The points of a track. Each is remembered under all that it depends on: the last point, and the rivals in reach.
import pLimit from 'p-limit';
import { bulkOf } from '../../evidence/features/close-up';
import { enclosing, type Bounds, type Field } from '../../evidence/image/region';
import { NO_SHIFT, plus } from '../../evidence/motion/shift';
import { hiddenView, reaches, whereabouts } from '../../evidence/tracking/hidden';
import type { Detection } from '../../evidence/tracking/look';
import type { CloseUp } from '../../evidence/tracking/propagate';
import { keyViewOf, viewOfKey, type KeyView } from '../../evidence/tracking/start';
import { step } from '../../evidence/tracking/step';
import type { ObjectView, Rival, Tracker } from '../../evidence/tracking/tracker';
import type { Resources } from '../resources';
import type { Stored } from '../store';
import { softMaskOf, type SoftMask } from './mask';
import type { Recomputable } from './recomputable';
import { servicesOf } from './services';

export type Direction = 1 | -1;

/** A mask from which a track can start. */
export interface Start {
  readonly frame: number;
  readonly mask: SoftMask & { readonly closeUp?: CloseUp };
}

/** A tracked mask, with what its rivals need. */
interface TrackedMask extends SoftMask, Pick<ObjectView, 'extent' | 'velocity' | 'course'> {
  /** Where it was looked for; a key has none. */
  readonly closeUp?: CloseUp;
  view(): ObjectView;
}

/** What a track knows in one frame. */
export interface TrackPoint {
  readonly frame: number;
  readonly direction: Direction;
  readonly origin: Start;
  /** A return track only gives a second opinion: it never searches, and is nobody's rival. */
  readonly isReturn: boolean;
  readonly state: Recomputable<Tracker>;
  /** Null where the object is absent. */
  readonly mask: TrackedMask | null;
  /** The last mask up to here, and the first frame of the unbroken run of masks that it belongs to. */
  readonly latest: { readonly frame: number; readonly mask: TrackedMask; readonly since: number };
  /** The expected errors of all masks since the origin, summed. */
  readonly risk: number;
}

/** Another object in the frame before, last seen `age` frames before that. `reversed` if its track runs the other way. */
export interface RivalPoint {
  readonly id: number;
  readonly mask: TrackedMask;
  readonly age: number;
  readonly reversed: boolean;
}

/** A track's state is stored at every so many frames. */
const CHECKPOINT_FRAMES = 16;
/** What a frame adds to the risk if the object is not seen there. */
const UNSEEN_RISK = 0.5;
/** Frames ahead of a track whose flow is begun. */
const PREFETCHED = [1, 2, 3, 4];

const heading = <T extends Pick<ObjectView, 'velocity'>>(own: T, { reversed }: RivalPoint): T =>
  reversed ? { ...own, velocity: plus(NO_SHIFT, own.velocity, -1) } : own;

const rivalOf = (other: RivalPoint): Rival => ({
  id: other.id,
  view: heading(hiddenView(other.mask.view(), other.age), other),
});

/** The first point of a track, which also learns from a `guide`. Nothing is computed until a step needs it. */
export function firstPoint(
  { memo, footage, pool, states }: Resources,
  origin: Start,
  guide: Start | null,
  direction: Direction,
  isReturn = false,
): TrackPoint {
  const { frame, mask } = origin;
  // A return track's guide is the user's key, which knows better than a tracked mask what kind of object this is.
  const { isBlob } = bulkOf(((isReturn && guide) || origin).mask.shape);
  const viewOf = async ({ frame, mask: { score, shape } }: Start): Promise<KeyView> =>
    keyViewOf(frame, await footage.frame(frame), score.get(), shape, { area: shape.area, isBlob });
  const start = async (): Promise<Tracker> =>
    pool.run(
      'startTracker',
      await viewOf(origin),
      guide ? [await viewOf(guide)] : [],
      mask.closeUp?.exposure,
    );
  const view = (): ObjectView => viewOfKey(frame, mask.score.get(), mask.shape, footage.size);
  const first = { ...mask, extent: mask.shape.bounds, velocity: NO_SHIFT, course: NO_SHIFT, view };
  return memo.get(['start', mask.score.id, guide?.mask.score.id, direction, isReturn], () => ({
    frame,
    direction,
    origin,
    isReturn,
    state: states.of(start, false),
    mask: first,
    latest: { frame, mask: first, since: frame },
    risk: 1 - mask.quality,
  }));
}

// Apart from its caller, so that the closure holds only what is stored.
const viewFrom =
  (score: Stored<Field>, rest: Stored<Omit<ObjectView, 'score'>> | null) => (): ObjectView => ({
    ...rest!.get(),
    score: score.get(),
  });

function maskOf(
  { store, parts }: Resources,
  { tracker, steadied }: Detection,
  isReturn: boolean,
): TrackedMask {
  const { score, ...rest } = tracker.last;
  const { quality, extent, velocity, course, exposure } = rest;
  const mask =
    (parts.steadying && steadied && softMaskOf(store, steadied, quality)) ||
    softMaskOf(store, score, quality)!;
  return {
    ...mask,
    extent,
    velocity,
    course,
    closeUp: { region: score.region, exposure },
    view: viewFrom(mask.score, isReturn ? null : store.put(rest)),
  };
}

/** `advance` is called again if the state that it gives has been dropped and is wanted after all. */
async function pointAfter(
  resources: Resources,
  last: TrackPoint,
  advance: (tracker: Tracker) => Promise<{ tracker: Tracker; found: Detection | null }>,
): Promise<TrackPoint> {
  const frame = last.frame + last.direction;
  let mask: TrackedMask | null | undefined;
  const make = async (): Promise<Tracker> => {
    const { tracker, found } = await advance(await last.state.get());
    if (mask === undefined) mask = found && maskOf(resources, found, last.isReturn);
    return tracker;
  };
  const state = resources.states.of(
    make,
    !last.isReturn && (frame - last.origin.frame) % CHECKPOINT_FRAMES === 0,
  );
  await state.get();
  last.state.supersede();
  return {
    ...last,
    frame,
    state,
    mask: mask ?? null,
    latest: mask ? { frame, mask, since: last.mask ? last.latest.since : frame } : last.latest,
    risk: last.risk + (mask ? 1 - mask.quality : UNSEEN_RISK),
  };
}

/** The next point, on a frame where the user said that the object is absent. */
export const skippedPoint = (resources: Resources, last: TrackPoint): Promise<TrackPoint> =>
  resources.memo.get(['skip', last.state.id], () =>
    pointAfter(resources, last, async (tracker) => ({
      tracker: await resources.pool.run('settle', tracker, []),
      found: null,
    })),
  );

/** The next point. `onStep` is called unless it is known. A return track is `offered` the first one's close-up. */
export function nextPoint(
  resources: Resources,
  last: TrackPoint,
  others: readonly RivalPoint[],
  onStep: () => void,
  offered?: CloseUp,
): Promise<TrackPoint> {
  const { memo, footage } = resources;
  const frame = last.frame + last.direction;
  const within = (bounds: Bounds | null): RivalPoint[] =>
    others.filter((other) => bounds && reaches(heading(whereabouts(other.mask, other.age), other), bounds));
  const nameFor = (bounds: Bounds | null): unknown[] => [
    ['step', last.state.id, bounds, offered],
    within(bounds).map(({ id, mask, age, reversed }) => [id, mask.score.id, age, reversed]),
  ];
  // Only a step itself tells where it looks, and so which rivals it depends on.
  const earlier = memo.get(['reach', last.state.id], () => ({
    reaches: new Map<string, Bounds | null>(),
    turns: pLimit(1),
  }));
  return earlier.turns(async () => {
    const known = [...earlier.reaches.values()]
      .map((bounds) => memo.peek<TrackPoint>(nameFor(bounds)))
      .find(Boolean);
    if (known) return known;
    onStep();
    for (const ahead of PREFETCHED)
      footage.prefetch(frame + ahead * last.direction, frame + (ahead - 1) * last.direction);
    // The way back will be wanted too, and until then a core may have nothing else to do.
    if (!last.isReturn) footage.prefetch(last.frame, frame);
    let reach: Bounds | null = null;
    const rivalsIn = (bounds: Bounds): Rival[] => {
      reach = enclosing(reach ?? bounds, bounds);
      return within(bounds).map(rivalOf);
    };
    const point = await pointAfter(resources, last, (tracker) =>
      step(
        tracker,
        frame,
        rivalsIn,
        servicesOf(resources, last.isReturn, offered),
        last.isReturn ? () => false : undefined,
      ),
    );
    earlier.reaches.set(JSON.stringify(reach), reach);
    return memo.set(nameFor(reach), point);
  });
}
