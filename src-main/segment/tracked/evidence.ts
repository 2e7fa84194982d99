// What the tracks say of an object in a frame: two opinions, pooled.
import type { Field } from '../../evidence/image/region';
import { inSpan } from '../../marks/marks';
import { remembered } from '../memo';
import { spreadOf } from '../posterior/calibration';
import type { Resources } from '../resources';
import type { Stored } from '../store';
import { doubtOf, softMaskOf, USUAL_DOUBT, type SoftMask } from './mask';
import type { TrackPoint } from './track';
import { reversed, type Keyed, type Tracks } from './tracks';

export interface Evidence extends SoftMask {
  /** Null where there is only one opinion. */
  readonly dispute: Stored<Field> | null;
  /** The 1 - IoU to expect. */
  readonly doubt: number;
}

/** The most doubt that the way from the key adds, and the summed errors at which it does. */
const DRIFT = { doubt: 0.05, risk: 10 };
/** No track counts as surer than this. */
const LEAST_DOUBT = 0.02;

export const spreadIn = ({ shape, doubt, dispute }: Evidence): Field =>
  spreadOf({ shape, doubt, dispute: dispute?.get() ?? null });

const drifted = (mask: SoftMask, { risk }: TrackPoint): number =>
  Math.min(1, doubtOf(mask) + DRIFT.doubt * Math.min(1, risk / DRIFT.risk));

/** One object's evidence along the clip. */
export class Timeline {
  private readonly pooled = new Map<number, Promise<Evidence | null>>();

  constructor(
    private readonly resources: Resources,
    private readonly tracks: Tracks,
    readonly object: Keyed,
  ) {}

  /** Whether the object can be in a frame at all. */
  covers(frame: number): boolean {
    return this.resources.footage.has(frame) && inSpan(this.object, frame) && !this.object.isAbsent(frame);
  }

  isKey(frame: number): boolean {
    return this.object.keys.has(frame);
  }

  /** The point of the track from the nearer key, or from the other if only that sees the object. */
  async leadAt(frame: number): Promise<TrackPoint | null> {
    const [near, far] = await this.tracksTo(frame);
    const point = await near?.();
    return point?.mask ? point : ((await far?.()) ?? point ?? null);
  }

  /** What the leading track alone says; null where the object is absent. */
  async firstAt(frame: number): Promise<Evidence | null> {
    if (!this.covers(frame)) return null;
    const key = await this.object.keys.get(frame)?.();
    if (key) return key.mask && { ...key.mask, dispute: null, doubt: key.doubt };
    const point = await this.leadAt(frame);
    return point?.mask ? { ...point.mask, dispute: null, doubt: drifted(point.mask, point) } : null;
  }

  /** Null where no track sees the object. */
  at(frame: number): Promise<Evidence | null> {
    return remembered(this.pooled, frame, async () => {
      if (!this.covers(frame) || this.isKey(frame) || !this.resources.parts.secondTrack)
        return this.firstAt(frame);
      const [first, other] = (await Promise.all((await this.tracksTo(frame)).map((track) => track()))).filter(
        (point) => point !== null,
      );
      if (!first) return null;
      const second = other ?? (await this.tracks.returnTo(this.object, first));
      if (first.mask && second?.mask) return this.pool(first, second);
      const mask = first.mask ?? second?.mask;
      return mask
        ? { ...mask, dispute: null, doubt: drifted(mask, first.mask || second!.isReturn ? first : second!) }
        : null;
    });
  }

  /** The tracks that come to a frame from the keys on either side, the nearer key's first. */
  private async tracksTo(frame: number): Promise<(() => Promise<TrackPoint | null>)[]> {
    const { tracks, object } = this;
    const sides = await Promise.all(
      ([1, -1] as const).map(async (direction) => ({
        direction,
        key: await tracks.keyBefore(object, frame, direction),
      })),
    );
    return sides
      .filter(({ key }) => key?.mask)
      .sort((a, b) => Math.abs(a.key!.frame - frame) - Math.abs(b.key!.frame - frame))
      .map(({ direction }) => async () => {
        const point = await tracks.pointAt(object, frame, direction);
        return point && (await tracks.keyBefore(object, frame, reversed(direction)))?.overrules?.(point)
          ? null
          : point;
      });
  }

  /** Each track counts by 1 / doubt^2, with a doubtful start's added, and by its nearness to the key that it rests on. */
  private pool(first: TrackPoint, second: TrackPoint): Promise<Evidence | null> {
    const { memo, pool, store, footage } = this.resources;
    const [a, b] = [first.mask!, second.mask!];
    const weightOf = ({ mask, origin, frame, isReturn }: TrackPoint): number => {
      const inherited = Math.max(0, doubtOf(origin.mask) - USUAL_DOUBT);
      const distance = Math.abs(frame - (isReturn ? first.origin : origin).frame);
      return 1 / (Math.max(LEAST_DOUBT, doubtOf(mask!) + inherited) ** 2 * distance);
    };
    const share = weightOf(second) / (weightOf(first) + weightOf(second));
    return memo.get(['pool', a.score.id, b.score.id], async () => {
      const { score, dispute } = await pool.run(
        'poolScores',
        a.score.get(),
        b.score.get(),
        share,
        footage.size,
      );
      const mask = softMaskOf(store, score, a.quality + share * (b.quality - a.quality));
      return mask && { ...mask, dispute: store.put(dispute), doubt: drifted(mask, first) };
    });
  }
}
