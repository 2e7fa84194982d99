// What the annotation formats share: instances on frames, which are linked into objects.
import { z } from 'zod';
import type { Point } from '../../geometry';
import { InputError } from '../../input-error';
import { LIMITS } from '../../limits';
import { LAST_BYTE_ID } from '../../marks/id-plane';
import { centroidOf, intersection, type Stencil } from '../../marks/stencil';
import type { Clip } from '../clip';
import { groupBy } from '../group-by';
import type { FrameNames, Place } from '../masks/match-names';
import type { MappedId } from '../masks/numbering';

export interface Instance {
  readonly pixels: Stencil;
  /** Its class; null for a shape that says "background". */
  readonly category: string | null;
  /** The object's own name, if the file has one beside the class. */
  readonly name?: string;
  /** The same in every frame for one object of a class, if the file says. */
  readonly track?: number | string;
}

/** A file's instances by frame, each over those before it. */
export type Annotations = Map<number, Instance[]>;

export interface AnnotationContext {
  readonly clip: Clip;
  readonly names: FrameNames;
  /** The frame of a file that is given alone. `labels`: it is YOLO's. */
  frameOf(path: string, stem?: string, labels?: boolean): number;
  warn(text: string): void;
  /** Warns of a data set's images that have no place in this clip, or refuses if none has. */
  passOver(path: string, images: readonly string[], places: readonly Place[]): void;
}

export interface ObjectName {
  readonly name: string;
  /** Where it is not the name. */
  readonly class?: string;
}

const ELLIPSE_CORNERS = 180;

/** `turn` is clockwise on the screen, in radians. */
export const ellipseCorners = ({ x, y }: Point, across: number, down = across, turn = 0): Point[] =>
  Array.from({ length: ELLIPSE_CORNERS }, (_, i) => {
    const angle = (2 * Math.PI * i) / ELLIPSE_CORNERS;
    const [u, v] = [across * Math.cos(angle), down * Math.sin(angle)];
    return { x: x + u * Math.cos(turn) - v * Math.sin(turn), y: y + u * Math.sin(turn) + v * Math.cos(turn) };
  });

/** A label as text. One that is null or missing names nothing. */
export const labelSchema = z
  .union([z.string(), z.number(), z.boolean()])
  .nullish()
  .transform((label) => String(label ?? ''));

interface Track {
  readonly first: Instance;
  readonly instances: Instance[];
  lastFrame: number;
}

/** Lower for a likelier pair: by overlap, else by distance. Infinite if it would have moved more than its size a frame. */
function cost(before: Stencil, after: Stencil, frames: number): number {
  const shared = intersection(before, after).area;
  if (shared > 0) return -shared / (before.area + after.area - shared);
  const [a, b] = [centroidOf(before)!, centroidOf(after)!];
  const distance = Math.hypot(a.x - b.x, a.y - b.y);
  return distance <= (1 + frames) * Math.hypot(before.box.width, before.box.height) ? distance : Infinity;
}

/** Instances of one class without track ids, frame by frame. */
function linkByPlace(frames: readonly [number, Instance[]][]): Track[] {
  const tracks: Track[] = [];
  const single = frames.every(([, instances]) => instances.length <= 1);
  for (const [frame, instances] of frames) {
    const pairs = tracks
      .flatMap((track) =>
        instances.map((instance) => ({
          track,
          instance,
          cost: single ? 0 : cost(track.instances.at(-1)!.pixels, instance.pixels, frame - track.lastFrame),
        })),
      )
      .filter((pair) => pair.cost < Infinity)
      .sort((a, b) => a.cost - b.cost);
    const free = new Set(instances);
    for (const { track, instance } of pairs) {
      if (track.lastFrame === frame || !free.delete(instance)) continue;
      track.instances.push(instance);
      track.lastFrame = frame;
    }
    for (const first of free) tracks.push({ first, instances: [first], lastFrame: frame });
  }
  return tracks;
}

function tracksOf(annotations: Annotations, warn: (text: string) => void): Omit<Track, 'lastFrame'>[] {
  const frames = [...annotations].sort(([a], [b]) => a - b);
  const all = frames
    .flatMap(([, instances]) => instances)
    .filter(({ category, pixels }) => category !== null && pixels.area > 0);
  const tracked = groupBy(
    all.filter(({ track }) => track !== undefined),
    ({ category, track }) => `${track} ${category}`,
  );
  const tracks = [...tracked.values()].map((instances) => ({ first: instances[0], instances }));
  for (const [category, loose] of groupBy(
    all.filter(({ track }) => track === undefined),
    ({ category }) => category,
  )) {
    const own = new Set(loose);
    const byFrame = frames.map(([frame, instances]): [number, Instance[]] => [
      frame,
      instances.filter((instance) => own.has(instance)),
    ]);
    const linked = linkByPlace(byFrame);
    if (linked.length > 1 && byFrame.filter(([, instances]) => instances.length > 0).length > 1)
      warn(
        `instances${category && ` of "${category}"`} have no track ids, so they are linked from frame to frame by their places`,
      );
    tracks.push(...linked);
  }
  const order = new Map(all.map((instance, rank) => [instance, rank]));
  return tracks.sort((a, b) => order.get(a.first)! - order.get(b.first)!);
}

/** An object keeps its track id, or the number in Eigenmask's own name for it, where that can be an id. */
export function identify(
  path: string,
  annotations: Annotations,
  warn: (text: string) => void,
): { ids: Map<Instance, number>; names: Map<number, ObjectName>; idMap: MappedId[] } {
  const tracks = tracksOf(annotations, warn);
  if (tracks.length > LIMITS.objects)
    throw new InputError(`${path}: its ${tracks.length} objects are past the limit of ${LIMITS.objects}.`);
  const given = new Map<(typeof tracks)[number], number>();
  const taken = new Set<number>();
  // A few objects with high numbers are not worth 16-bit masks.
  const highest = tracks.length > LAST_BYTE_ID ? LIMITS.objects : LAST_BYTE_ID;
  for (const track of tracks) {
    const { track: stated, name, category } = track.first;
    const id = Number(stated ?? /^Object (\d+)$/.exec(name ?? category!)?.[1]);
    if (Number.isInteger(id) && id >= 1 && id <= highest && !taken.has(id)) given.set(track, id);
    if (given.has(track)) taken.add(id);
  }
  const found = {
    ids: new Map<Instance, number>(),
    names: new Map<number, ObjectName>(),
    idMap: [] as MappedId[],
  };
  let next = 0;
  for (const track of tracks) {
    const { track: stated, name, category } = track.first;
    if (!given.has(track)) while (taken.has(++next));
    const id = given.get(track) ?? next;
    if (!given.has(track) && stated !== undefined)
      found.idMap.push({ label: `${category} ${stated}`.trim(), id });
    for (const instance of track.instances) found.ids.set(instance, id);
    const label = name || category;
    if (label)
      found.names.set(
        id,
        category && label !== category ? { name: label, class: category } : { name: label },
      );
  }
  return found;
}
