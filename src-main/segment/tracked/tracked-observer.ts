import { divide } from '../../evidence/image/region';
import type { Marks } from '../../marks/planes';
import { LONGEST_GAP } from '../../evidence/tracking/tracker';
import type { Observation, Observer } from '../observer';
import { modelOf } from '../posterior/model';
import type { Settings } from '../settings';
import type { Workshop } from '../workshop';
import { type Evidence } from './between-keys';
import { Keys } from './keys';
import { WINDOW_FRAMES, windowFor, type Nearby } from './windows';

/** Vertices along each side of the window that follows the object. */
const GRID_SIDE = 48;
const SPAN_FRAMES = 24;
const SPAN_OVERLAP = 8;
const TIME_WEIGHT = 1;
/** K as a share of n. */
const MODE_SHARE = 0.1;
const ITERATIONS = 80;
const PRIOR_Q = 2;
/** The risk, in easy frames, at which evidence is trusted half as much as on a key frame. */
const HALF_TRUST_RISK = 1500;
/** Once a track is lost, the object is as likely to be there as not. */
const LOST_DRIFT = 0.5;
/** The share of its accuracy that a frame keeps when it has to be bridged. */
const BRIDGE_TRUST = 0.93;

/** Labels for one object from tracks that start at the user's marks. */
export async function trackedObserver(
  workshop: Workshop,
  marks: Marks,
  id: number,
  settings: Settings,
  signal: AbortSignal,
): Promise<Observer> {
  const { footage, pool } = workshop;
  const keys = await Keys.of(workshop, marks, id, signal);
  const vertices = GRID_SIDE * GRID_SIDE;
  const known = new Map<number, Promise<Evidence>>();

  function evidenceAt(frame: number): Promise<Evidence> {
    const evidence = known.get(frame) ?? keys.evidenceAt(frame);
    known.set(frame, evidence);
    return evidence;
  }

  async function sightingsNear(frame: number, frames: number): Promise<Nearby[]> {
    const offsets = Array.from({ length: 2 * frames + 1 }, (_, i) => i - frames);
    const nearby = offsets
      .filter((offset) => footage.has(frame + offset))
      .map(async (offset) => {
        const { found } = await evidenceAt(frame + offset);
        return found ? [{ offset, shape: found.shape }] : [];
      });
    return (await Promise.all(nearby)).flat();
  }

  async function observe(frame: number, neighbours: number): Promise<Observation> {
    const { found, bridge, lost, risk } = await evidenceAt(frame);
    const sightings = found || bridge ? await sightingsNear(frame, bridge ? LONGEST_GAP : neighbours) : [];
    const window = sightings.length
      ? divide(windowFor(sightings), { width: GRID_SIDE, height: GRID_SIDE })
      : null;
    const trust = 1 / (1 + risk / HALF_TRUST_RISK);
    return {
      key: [found?.score.id, trust, window],
      window,
      labels: async () =>
        found && window
          ? pool.run('scoreLabels', found.score.get(), trust, window, [settings.seed, id, frame])
          : new Int8Array(vertices).fill(window ? 0 : -1),
      detail: found && { score: found.score, trust },
      drift: lost ? LOST_DRIFT : 1 - trust * (bridge ? BRIDGE_TRUST : 1),
      paint: marks.get(frame),
    };
  }

  return {
    id,
    spanFrames: SPAN_FRAMES,
    overlap: SPAN_OVERLAP,
    modelFor: (frames) =>
      modelOf({ frames, rows: GRID_SIDE, columns: GRID_SIDE }, settings, {
        timeWeight: TIME_WEIGHT,
        maxModes: Math.ceil(MODE_SHARE * vertices * frames),
        iterations: ITERATIONS,
        q: PRIOR_Q,
      }),
    observe: (frame) => observe(frame, WINDOW_FRAMES),
    glance: async (frame) => (marks.has(frame) ? observe(frame, 0) : null),
  };
}
