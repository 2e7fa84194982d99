import { COASTING_FRAMES } from '../../evidence/tracking/hidden';
import { inSpan, type ObjectMarks } from '../../marks/marks';
import type { Workshop } from '../workshop';
import { skip, startAt, step, type Direction, type Key, type Neighbour, type TrackPoint } from './steps';

/** What tracks need to know of one object's marks. */
export interface Keyed extends Pick<ObjectMarks, 'id' | 'span'> {
  /** Null unless tracks start or end on this frame. */
  keyAt(frame: number): Promise<Key | null> | null;
  /** A second key for the track that leaves a frame in this direction. */
  guideFor(frame: number, direction: Direction): Promise<Key | null> | null;
  isAbsent(frame: number): boolean;
}

export function remembered<K, T>(known: Map<K, T>, key: K, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

/** All objects' tracks from a set of keys, forwards and backwards. They advance together, as far as is asked. */
export class Tracks {
  private readonly points = new Map<string, Promise<TrackPoint | null>>();
  private readonly neighbours = new Map<string, Promise<Neighbour[]>>();

  constructor(
    private readonly workshop: Workshop,
    private readonly objects: readonly Keyed[],
    private readonly signal: AbortSignal,
  ) {}

  /** Null where no track comes from that side. */
  pointAt(object: Keyed, frame: number, direction: Direction): Promise<TrackPoint | null> {
    return remembered(this.points, `${object.id} ${frame} ${direction}`, async () => {
      // Waiting first keeps the call stack shallow, however long the track.
      const key = await (this.workshop.footage.has(frame) && inSpan(object, frame) && object.keyAt(frame));
      if (key === false) return null;
      if (key)
        return startAt(
          this.workshop,
          key,
          key.amended ? null : await object.guideFor(frame, direction),
          direction,
        );
      const last = await this.pointAt(object, frame - direction, direction);
      if (!last) return null;
      if (object.isAbsent(frame)) return skip(this.workshop, last);
      const others = (await this.neighboursAt(last.frame, direction)).filter(({ id }) => id !== object.id);
      this.signal.throwIfAborted();
      return step(this.workshop, last, others);
    });
  }

  /** A backward track also meets objects that are only tracked forwards here. Both ways, that would be circular. */
  private neighboursAt(frame: number, direction: Direction): Promise<Neighbour[]> {
    return remembered(this.neighbours, `${frame} ${direction}`, async () => {
      const all = this.objects.map(async (object): Promise<Neighbour[]> => {
        const point =
          (await this.pointAt(object, frame, direction)) ??
          (direction < 0 ? await this.pointAt(object, frame, 1) : null);
        if (!point) return [];
        const age = Math.abs(frame - point.latest.frame);
        return age <= COASTING_FRAMES
          ? [{ id: object.id, sighting: point.latest.sighting, age, reversed: point.direction !== direction }]
          : [];
      });
      return (await Promise.all(all)).flat();
    });
  }
}
