import { PREDICTION } from '../../evidence/tracking/settings';
import { inSpan, type ObjectMarks } from '../../marks/marks';
import { remembered } from '../memo';
import type { Resources } from '../resources';
import { doubtOf, type SoftMask } from './mask';
import {
  firstPoint,
  nextPoint,
  skippedPoint,
  type Direction,
  type RivalPoint,
  type Start,
  type TrackPoint,
} from './track';

/** A frame on which tracks start, or end if it has no mask. */
export interface Key {
  readonly frame: number;
  readonly mask: SoftMask | null;
  /** The 1 - IoU to expect of the mask. */
  readonly doubt: number;
  /** Of an end: whether it also shows that a track was on the wrong thing at this earlier point. */
  overrules?(point: TrackPoint): boolean;
}

/** What tracks need to know of one object. */
export interface Keyed extends Pick<ObjectMarks, 'id' | 'span'> {
  /** By ascending frame. A key's mask is worked out when it is first asked for. */
  readonly keys: ReadonlyMap<number, () => Promise<Key>>;
  /** The frames of the keys that stand on their own, ascending. */
  readonly anchors: readonly number[];
  isAbsent(frame: number): boolean;
}

/**
 * A return track starts between so many frames after the last one did: from the first mask there that is surer than
 * two in three before it, or else from the surest.
 */
const STRETCH = { least: 20, most: 40 };

/** Of some ascending frames, the nearest one from which a track in this direction comes to a frame. */
const behind = (frames: readonly number[], frame: number, direction: Direction): number | undefined =>
  direction > 0 ? frames.findLast((other) => other < frame) : frames.find((other) => other > frame);

export const reversed = (direction: Direction): Direction => (direction > 0 ? -1 : 1);

/** All objects' tracks from one set of keys. They advance together, as far as is asked. */
export class Tracks {
  private readonly points = new Map<string, Promise<TrackPoint | null>>();
  private readonly turns = new Map<TrackPoint, Promise<TrackPoint>>();
  private readonly rivals = new Map<string, Promise<RivalPoint[]>>();
  private readonly keyFrames = new Map<Keyed, number[]>();

  constructor(
    private readonly resources: Resources,
    readonly objects: readonly Keyed[],
    /** Called before each step that has to be computed. It may throw to stop the tracks. */
    private readonly onStep: () => void,
  ) {}

  /** The nearest key from which a track in this direction would come to a frame. */
  keyBefore(object: Keyed, frame: number, direction: Direction): Promise<Key> | undefined {
    const at = behind(
      remembered(this.keyFrames, object, () => [...object.keys.keys()]),
      frame,
      direction,
    );
    return at === undefined ? at : object.keys.get(at)!();
  }

  /** The point of the track that comes from the last key in this direction; null if none does. */
  pointAt(object: Keyed, frame: number, direction: Direction): Promise<TrackPoint | null> {
    return remembered(this.points, `${object.id} ${frame} ${direction}`, async () => {
      // Waiting first keeps the call stack shallow, however long the track.
      const key = await (this.resources.footage.has(frame) &&
        inSpan(object, frame) &&
        object.keys.get(frame)?.());
      if (key === false) return null;
      if (key)
        return (
          key.mask &&
          firstPoint(this.resources, key as Start, await this.guideFor(object, frame, direction), direction)
        );
      const last = await this.pointAt(object, frame - direction, direction);
      return last && this.after(object, last);
    });
  }

  /** The point of the return track over the stretch that holds a first track's point; null if there is none. */
  async returnTo(object: Keyed, { frame, direction, origin }: TrackPoint): Promise<TrackPoint | null> {
    let turn = (await this.pointAt(object, origin.frame, direction))!;
    while (direction * (frame - turn.frame) > 0) turn = await this.turnAfter(object, turn);
    return turn.frame === frame ? null : this.returnAt(object, turn, frame);
  }

  /** An anchor besides its own key for a track to learn from: the next one ahead, or else behind. */
  private async guideFor(
    { anchors, keys }: Keyed,
    frame: number,
    direction: Direction,
  ): Promise<Start | null> {
    const at = behind(anchors, frame, reversed(direction)) ?? behind(anchors, frame, direction);
    const key = at === undefined ? null : await keys.get(at)!();
    return key?.mask ? (key as Start) : null;
  }

  private async after(object: Keyed, last: TrackPoint): Promise<TrackPoint> {
    if (object.isAbsent(last.frame + last.direction)) return skippedPoint(this.resources, last);
    const others = (await this.rivalsAt(last)).filter(({ id }) => id !== object.id);
    const first =
      last.isReturn && (await this.pointAt(object, last.frame + last.direction, reversed(last.direction)));
    return nextPoint(this.resources, last, others, this.onStep, first ? first.mask?.closeUp : undefined);
  }

  /** The point at which the stretch after this one ends. The track must go on past `start`. */
  private turnAfter(object: Keyed, start: TrackPoint): Promise<TrackPoint> {
    return remembered(this.turns, start, async () => {
      const points: TrackPoint[] = [];
      for (
        let frame = start.frame + start.direction;
        points.length < STRETCH.most;
        frame += start.direction
      ) {
        const point = object.keys.has(frame) ? null : await this.pointAt(object, frame, start.direction);
        if (!point) break;
        const surer = points.filter(
          ({ mask }) => mask && doubtOf(mask) < (point.mask ? doubtOf(point.mask) : 1),
        );
        points.push(point);
        if (point.mask && points.length >= STRETCH.least && surer.length < points.length / 3) return point;
      }
      const late = points.slice(Math.min(STRETCH.least, points.length) - 1).filter(({ mask }) => mask);
      const [best] = late.sort((a, b) => doubtOf(a.mask!) - doubtOf(b.mask!));
      return best ?? points.findLast(({ mask }) => mask) ?? points.at(-1)!;
    });
  }

  private returnAt(object: Keyed, turn: TrackPoint, frame: number): Promise<TrackPoint | null> {
    return remembered(this.points, `${object.id} ${frame} from ${turn.frame}`, async () => {
      if (frame === turn.frame)
        return (
          turn.mask &&
          firstPoint(this.resources, { frame, mask: turn.mask }, turn.origin, reversed(turn.direction), true)
        );
      const last = await this.returnAt(object, turn, frame + turn.direction);
      const isLost = !last || Math.abs(frame - last.latest.frame) > PREDICTION.flowFrames;
      return isLost ? null : this.after(object, last);
    });
  }

  /** A track also meets objects that are only tracked the other way here, but a forward one not: that would be circular. */
  private rivalsAt({ frame, direction, isReturn }: TrackPoint): Promise<RivalPoint[]> {
    const eitherWay = isReturn || direction < 0;
    return remembered(this.rivals, `${frame} ${direction} ${eitherWay}`, async () => {
      const all = this.objects.map(async (object): Promise<RivalPoint[]> => {
        const point =
          (await this.pointAt(object, frame, direction)) ??
          (eitherWay ? await this.pointAt(object, frame, reversed(direction)) : null);
        const age = Math.abs(frame - (point?.latest.frame ?? Infinity));
        return point && age <= PREDICTION.coastingFrames
          ? [{ id: object.id, mask: point.latest.mask, age, reversed: point.direction !== direction }]
          : [];
      });
      return (await Promise.all(all)).flat();
    });
  }
}
