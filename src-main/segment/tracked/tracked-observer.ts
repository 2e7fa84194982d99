import { boundsArea, clamp, divide, type Field } from '../../evidence/image/region';
import { inSpan } from '../../marks/marks';
import { absence, type Observation, type Observer, type Overrides } from '../observer';
import { expectedError, scoreLabels } from '../posterior/labels';
import { modelOf } from '../posterior/model';
import type { Settings } from '../settings';
import type { Stored } from '../store';
import { bridgeOver, soundSighting, votesFrom } from './gaps';
import type { Keys } from './keys';
import type { ClipTracks } from './clip-tracks';
import type { Sighting } from './sighting';
import type { Direction } from './steps';
import { WINDOW_FRAMES, windowFor, type Nearby } from './windows';

/** Vertices along each side of the window that follows the object: one for so many pixels, within these limits. */
const GRID = { pixels: 4, least: 16, most: 40 };
const SPAN_FRAMES = 24;
const SPAN_OVERLAP = 6;
const TIME_WEIGHT = 1;
/** K as a share of n. */
const MODE_SHARE = 0.1;
const ITERATIONS = 48;
const PRIOR_Q = 2;
/** Once a track is lost, the object is as likely to be there as not. */
const LOST_DOUBT = 0.5;
/** The most doubt that drift adds, and the summed errors at which it does. Fitted on held-out clips. */
const DRIFT = { doubt: 0.05, risk: 10 };
/** The width of a frame's edge, as a share of its shorter side. A fast object is last seen short of the end. */
const EDGE_SHARE = 0.03;

/** Labels for one object from tracks that start at the user's marks. */
export async function trackedObserver(clip: ClipTracks, keys: Keys, settings: Settings): Promise<Observer> {
  const { footage, memo, pool, store } = clip.workshop;
  const { id } = keys;
  const timeline = clip.timelineOf(keys);
  const bounds = (await keys.firstAnchor())?.sighting?.shape.bounds;
  const size = bounds ? Math.sqrt(boundsArea(bounds)) : 0;
  const side = clamp(8 * Math.round(size / GRID.pixels / 8), GRID.least, GRID.most);

  function paintAt(frame: number): Overrides {
    const { mask, paint, exclude } = keys.prompts.get(frame) ?? {};
    const against = [clip.marks.background.get(frame), exclude].filter((stencil) => stencil !== undefined);
    return { mask: keys.isExact(frame) ? mask : undefined, against, own: paint };
  }

  /** Whether the object vanished away from the frame's edge, in the same shot, and nobody has said that it is gone. */
  async function isLost(frame: number): Promise<boolean> {
    const { point } = await timeline.evidenceAt(frame);
    if (!point || point.sighting) return false;
    const { left, top, right, bottom } = point.latest.sighting.shape.bounds;
    const { width, height } = footage.size;
    if (Math.min(left, top, width - right, height - bottom) < EDGE_SHARE * Math.min(width, height))
      return false;
    for (const direction of [1, -1] as Direction[]) {
      const told = [...keys.prompts].filter(
        ([other, { mask }]) => mask?.area === 0 && direction * (other - frame) >= 0,
      );
      const distance = Math.min(...told.map(([other]) => Math.abs(other - frame)));
      let steps = 1;
      while (
        distance < Infinity &&
        steps < distance &&
        !(await timeline.sightingAt(frame + direction * steps))
      )
        steps++;
      if (steps >= distance) return false;
    }
    return true;
  }

  /** The mean of what the probabilities and the decoder's verdict expect, and a little for the way from the key. */
  async function doubtOf({ score, quality }: Sighting, frame: number): Promise<number> {
    const expected = memo.get(['error', score.id], () => expectedError(score.get()));
    const risk = (await timeline.evidenceAt(frame)).point?.risk ?? 0;
    return Math.min(1, (expected + 1 - quality) / 2 + DRIFT.doubt * Math.min(1, risk / DRIFT.risk));
  }

  async function sightingsNear(frame: number, reach: number): Promise<Nearby[]> {
    const nearby = Array.from({ length: 2 * reach + 1 }, async (_, i) => {
      const sighting = await (reach
        ? soundSighting(timeline, frame + i - reach)
        : timeline.sightingAt(frame));
      return sighting ? [{ offset: i - reach, sighting }] : [];
    });
    return (await Promise.all(nearby)).flat();
  }

  const borrow = (ends: readonly Nearby[]): Promise<Stored<Field>> =>
    memo.get(['borrow', ends.map(({ offset, sighting }) => [offset, sighting.score.id])], async () =>
      store.put(await pool.run('blend', votesFrom(ends), footage.size)),
    );

  async function observe(frame: number, reach: number): Promise<Observation> {
    if (!inSpan(keys, frame)) return absence(side * side);
    const nearby = await sightingsNear(frame, reach);
    const own = nearby.find(({ offset }) => offset === 0)?.sighting;
    const isOpen = !own && (await timeline.sightingAt(frame)) !== undefined && !(await timeline.isKey(frame));
    const ends = isOpen && reach ? await bridgeOver(timeline, footage, frame) : null;
    if (!own && !ends)
      return absence(side * side, isOpen && (await isLost(frame)) ? LOST_DOUBT : 0, paintAt(frame));
    const window = divide(windowFor(ends ?? nearby), { width: side, height: side });
    const borrowed = ends ? await borrow(ends) : undefined;
    return {
      key: [(own?.score ?? borrowed)?.id, window],
      window,
      labels: async () =>
        own ? scoreLabels(own.score.get(), window, [settings.seed, id, frame]) : new Int8Array(side * side),
      score: own?.score ?? null,
      borrowed,
      doubt: Math.max(
        ...(await Promise.all(
          (own ? [{ offset: 0, sighting: own }] : (ends ?? [])).map(({ offset, sighting }) =>
            doubtOf(sighting, frame + offset),
          ),
        )),
      ),
      paint: paintAt(frame),
    };
  }

  return {
    id,
    spanFrames: SPAN_FRAMES,
    overlap: SPAN_OVERLAP,
    modelFor: (frames) =>
      modelOf({ frames, rows: side, columns: side }, settings, {
        timeWeight: TIME_WEIGHT,
        maxModes: Math.ceil(MODE_SHARE * side * side * frames),
        iterations: ITERATIONS,
        q: PRIOR_Q,
        tracked: true,
      }),
    observe: (frame) => observe(frame, WINDOW_FRAMES),
    preview: (frame) => observe(frame, 0),
  };
}
