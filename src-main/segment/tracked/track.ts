import type { Field } from '../../evidence/image/region';
import type { Shape } from '../../evidence/image/shape';
import type { Sighting } from '../../evidence/tracking/sighting';
import { hiddenWhole, LONGEST_GAP, type Step, type Tracker } from '../../evidence/tracking/tracker';
import type { Store, Stored } from '../store';
import type { Workshop } from '../workshop';

/** A sighting whose score is in the store. */
export interface Found {
  readonly score: Stored<Field>;
  readonly shape: Shape;
}

export const keep = (store: Store, { score, shape }: Sighting): Found => ({ score: store.put(score), shape });

export const fetched = ({ score, shape }: Found): Sighting => ({ score: score.get(), shape });

/** The width of a frame's edge, as a share of its shorter side. A fast object is last seen short of the end. */
const EDGE_SHARE = 0.03;

export interface TrackPoint {
  readonly status: Step['status'];
  readonly found: Found | null;
  /** All of the object as it was last known, unless all of it is seen. */
  readonly whole: Found | null;
  /** Whether the object touched the frame's edge when it was last seen. */
  readonly atEdge: boolean;
  /** Summed from the key frame to this one. */
  readonly risk: number;
}

/** An object followed from a key frame in one direction. It goes only as far as it is asked, and never twice. */
export class Track {
  private readonly points: TrackPoint[] = [];
  private advancing: Promise<void> | null = null;

  constructor(
    private readonly workshop: Workshop,
    readonly origin: number,
    readonly direction: 1 | -1,
    private tracker: Tracker,
  ) {}

  async at(frame: number, signal: AbortSignal): Promise<TrackPoint> {
    const index = Math.abs(frame - this.origin) - 1;
    while (this.points.length <= index) {
      signal.throwIfAborted();
      await (this.advancing ??= this.advance().finally(() => (this.advancing = null)));
    }
    return this.points[index];
  }

  private async advance(): Promise<void> {
    const { footage, pool, store } = this.workshop;
    const { direction, points } = this;
    const index = this.origin + direction * (points.length + 1);
    const { tracker } = this;
    const last = index - direction * (tracker.missed + 1);
    const inReach = tracker.missed <= LONGEST_GAP;
    const [frame, since, next] = await Promise.all([
      footage.frame(index),
      inReach ? Promise.all([footage.frame(last), footage.motion(last, index)]) : null,
      inReach ? footage.neighbour(index, index + direction) : null,
    ]);
    const stepping = pool.run('step', {
      tracker,
      frame,
      since: since && { frame: since[0], motion: since[1] },
      next,
    });
    if (inReach)
      for (const ahead of [1, 2])
        footage.prefetch(index + ahead * direction, index + (ahead + 1) * direction);
    const step = await stepping;
    this.tracker = step.tracker;
    const { left, top, right, bottom } = step.tracker.last.shape.bounds;
    const margin = Math.min(left, top, frame.width - right, frame.height - bottom);
    const whole = step.sighting ? hiddenWhole(step.tracker) : step.tracker.whole;
    const unchanged = step.sighting ? null : points.at(-1)?.whole;
    points.push({
      whole: unchanged ?? (whole && keep(store, whole)),
      atEdge: margin < EDGE_SHARE * Math.min(frame.width, frame.height),
      status: step.status,
      found: step.sighting && keep(store, step.sighting),
      risk: (points.at(-1)?.risk ?? 0) + step.risk,
    });
  }
}
