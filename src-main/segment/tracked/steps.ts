// The points of a track. Each is remembered under all that it depends on: the last point, and the rivals in reach.
import type { Field } from '../../evidence/image/region';
import { NO_SHIFT, plus } from '../../evidence/motion/shift';
import {
  attemptFor,
  follow,
  isDoubtful,
  reaches,
  recover,
  type Services,
} from '../../evidence/tracking/advance';
import { hiddenView, whereabouts } from '../../evidence/tracking/hidden';
import type { Attempt } from '../../evidence/tracking/propagate';
import { keyViewOf, viewOfKey, type KeyView } from '../../evidence/tracking/start';
import type { Rival, SettledTracker, Tracker, ObjectView } from '../../evidence/tracking/tracker';
import type { Stored } from '../store';
import type { Workshop } from '../workshop';
import type { Recomputable } from './recomputable';
import type { Sighting } from './sighting';

export type Direction = 1 | -1;

/** A marked frame with its mask worked out. The same marks give the same object, run after run. */
export interface Key {
  readonly frame: number;
  /** Null where the marks end the track. */
  readonly sighting: Sighting | null;
  /** Of a correction: the track that it amends. */
  readonly amended?: TrackPoint;
  /** Of a correction: whether gestures mended the track's mask, and said nothing of the rest of it. */
  readonly isPartial?: boolean;
  /** Of an end: whether it also empties the frames that are nearer to it than to the track's key. */
  readonly reachesBack?: boolean;
}

/** A sighting, with what its rivals need. */
interface TrackSighting extends Sighting, Pick<ObjectView, 'extent' | 'velocity' | 'course' | 'astray'> {
  view(): ObjectView;
}

/** `settled` is what the track goes on from if the object is not `seen`. It is left out where that is not in doubt. */
interface State {
  readonly seen: Tracker | null;
  readonly settled?: SettledTracker;
}

/** What a track knows in one frame. */
export interface TrackPoint {
  readonly frame: number;
  readonly direction: Direction;
  readonly origin: number;
  readonly state: Recomputable<State>;
  /** Null where the object is absent. */
  readonly sighting: TrackSighting | null;
  /** The last sighting up to here, and the first frame of the unbroken run of sightings that it belongs to. */
  readonly latest: { readonly frame: number; readonly sighting: TrackSighting; readonly since: number };
  /** The expected errors of all masks since the key, summed. */
  readonly risk: number;
}

/** Another object in the frame before, last seen `age` frames before that. `reversed` if its track runs the other way. */
export interface Neighbour {
  readonly id: number;
  readonly sighting: TrackSighting;
  readonly age: number;
  readonly reversed: boolean;
}

/** A track's state is stored at every so many frames. */
const CHECKPOINT_FRAMES = 16;
/** The risk of a track at an exact key. */
const KEY_RISK = 0.02;
/** What a frame adds to the risk if the object is not seen there. */
const UNSEEN_RISK = 0.5;

async function trackerAt({ state }: TrackPoint): Promise<Tracker> {
  const { seen, settled } = await state.get();
  return seen ?? settled!;
}

const servicesOf = ({ footage, pool }: Workshop): Services => ({
  size: footage.size,
  frame: (index) => footage.frame(index),
  motion: (from, to) => footage.motion(from, to),
  look: (...input) => pool.run('look', ...input),
  heatOf: (...input) => pool.run('heatOf', ...input),
});

const heading = <T extends Pick<ObjectView, 'velocity'>>(own: T, { reversed }: Neighbour): T =>
  reversed ? { ...own, velocity: plus(NO_SHIFT, own.velocity, -1) } : own;

const rivalsOf = (neighbours: readonly Neighbour[]): Rival[] =>
  neighbours.map((other) => ({
    id: other.id,
    view: heading(hiddenView(other.sighting.view(), other.age), other),
  }));

const namesOf = (neighbours: readonly Neighbour[]): unknown[] =>
  neighbours.map(({ id, sighting, age, reversed }) => [id, sighting.score.id, age, reversed]);

/** The first point of a track. Nothing is computed for it until a step needs it. */
export function startAt(
  workshop: Workshop,
  key: Key,
  guide: Key | null,
  direction: Direction,
): TrackPoint | null {
  const { memo, footage, pool, states } = workshop;
  const { frame, sighting, amended } = key;
  if (!sighting) return null;
  const viewOf = async (own: Key): Promise<KeyView[]> =>
    own.sighting
      ? [keyViewOf(own.frame, await footage.frame(own.frame), own.sighting.score.get(), own.sighting.shape)]
      : [];
  const view = (): ObjectView => viewOfKey(frame, sighting.score.get(), sighting.shape, footage.size);
  const first = {
    ...sighting,
    extent: sighting.shape.bounds,
    velocity: NO_SHIFT,
    course: NO_SHIFT,
    astray: false,
    view,
  };
  return memo.get(
    ['start', sighting.score.id, guide?.sighting?.score.id, amended?.state.id, direction],
    () => ({
      frame,
      direction,
      origin: frame,
      state: states.of(async () => {
        const heritage = amended && {
          tracker: await trackerAt(amended),
          onwards: amended.direction === direction,
          isPartial: Boolean(key.isPartial),
        };
        const seen = await pool.run(
          'startTracker',
          (await viewOf(key))[0],
          guide ? await viewOf(guide) : [],
          heritage ?? null,
        );
        return { seen };
      }, false),
      sighting: first,
      latest: { frame, sighting: first, since: frame },
      risk: KEY_RISK + 1 - sighting.quality,
    }),
  );
}

// Apart from its caller, so that the closure holds only what is stored.
const viewFrom = (score: Stored<Field>, rest: Stored<Omit<ObjectView, 'score'>>) => (): ObjectView => ({
  ...rest.get(),
  score: score.get(),
});

function sightingIn({ store }: Workshop, { score: field, ...rest }: ObjectView): TrackSighting {
  const [{ shape, quality, extent, velocity, course, astray }, score] = [rest, store.put(field)];
  return { score, shape, quality, extent, velocity, course, astray, view: viewFrom(score, store.put(rest)) };
}

async function pointAfter(
  workshop: Workshop,
  last: TrackPoint,
  make: () => Promise<State>,
): Promise<TrackPoint> {
  const frame = last.frame + last.direction;
  const state = workshop.states.of(make, (frame - last.origin) % CHECKPOINT_FRAMES === 0);
  const { seen } = await state.get();
  last.state.supersede();
  const sighting = seen && sightingIn(workshop, seen.last);
  return {
    ...last,
    frame,
    state,
    sighting,
    latest: sighting ? { frame, sighting, since: last.sighting ? last.latest.since : frame } : last.latest,
    risk: last.risk + (seen ? 1 - seen.last.quality : UNSEEN_RISK),
  };
}

/** The next point, on a frame where the user said that the object is absent. */
export function skip(workshop: Workshop, last: TrackPoint): Promise<TrackPoint> {
  const make = async (): Promise<State> => ({
    settled: await workshop.pool.run('settle', await trackerAt(last), []),
    seen: null,
  });
  return workshop.memo.get(['skip', last.state.id], () => pointAfter(workshop, last, make));
}

/** The next point. Only a search of the whole frame depends on objects that are far away. */
export async function step(
  workshop: Workshop,
  last: TrackPoint,
  neighbours: readonly Neighbour[],
): Promise<TrackPoint> {
  const { memo, footage } = workshop;
  const [services, frame] = [servicesOf(workshop), last.frame + last.direction];
  const attemptNow = async (): Promise<Attempt | null> => attemptFor(await trackerAt(last), frame, services);
  // The attempt that tells which rivals are near is used once more, and then let go.
  let spare: Attempt | null = null;
  const region =
    neighbours.length > 0 &&
    (await memo.get(['region', last.state.id], async () => (spare = await attemptNow())?.region));
  const near = neighbours.filter(
    (other) => region && reaches(heading(whereabouts(other.sighting, other.age), other), region),
  );

  const followed = await memo.get(['follow', last.state.id, namesOf(near)], () =>
    pointAfter(workshop, last, async () => {
      const tracker = await trackerAt(last);
      const attempt = spare ?? (await attemptNow());
      spare = null;
      if (!attempt) return { settled: tracker as SettledTracker, seen: null };
      for (const ahead of [1, 2, 3, 4])
        footage.prefetch(frame + ahead * last.direction, frame + (ahead - 1) * last.direction);
      const { settled, seen } = await follow(tracker, attempt, rivalsOf(near), services);
      return isDoubtful(seen?.last) ? { settled, seen } : { seen };
    }),
  );
  if (!isDoubtful(followed.sighting)) return followed;
  return memo.get(['recover', followed.state.id, namesOf(neighbours)], () =>
    pointAfter(workshop, last, async () => {
      const { settled, seen } = await followed.state.get();
      followed.state.supersede();
      const found = await recover({ settled: settled!, seen }, frame, rivalsOf(neighbours), services);
      return found ? { seen: found } : { settled, seen: null };
    }),
  );
}
