// Maps on their way to the window. Most of a plane is long runs, and sending it costs more than making it.
import type { IdPlane } from '../marks/id-plane';
import type { FrameMaps, ObjectMaps } from '../segment/result';

/** Again and again: a run's length and its value, then a count and so many values as they are. */
type Runs = Uint16Array;
type Plane = 'probability' | 'lower' | 'upper';

export interface PackedMaps extends Omit<FrameMaps, 'ids' | 'objects'> {
  readonly ids: Runs;
  readonly hasWideIds: boolean;
  readonly objects: readonly (Omit<ObjectMaps, Plane> & Record<Plane, Runs>)[];
}

const LONGEST = 65535;
/** Equal values that lie this far apart are taken for the start of a run. */
const SHORTEST = 8;

/** Kept from call to call, since fresh memory costs more than filling it. */
let room = new Uint16Array(0);

function pack(values: IdPlane): Runs {
  const { length } = values;
  if (room.length < 2 * length + 4) room = new Uint16Array(2 * length + 4);
  let at = 0;
  for (let i = 0; i < length;) {
    const [start, value, limit] = [i, values[i], Math.min(length, i + LONGEST)];
    while (i < limit && values[i] === value) i++;
    const [rest, end] = [i, Math.min(length, i + LONGEST)];
    while (
      i < end &&
      !(i + SHORTEST < length && values[i] === values[i + 1] && values[i] === values[i + SHORTEST])
    )
      room[at + 3 + i - rest] = values[i++];
    room[at] = rest - start;
    room[at + 1] = value;
    room[at + 2] = i - rest;
    at += 3 + i - rest;
  }
  return room.slice(0, at);
}

function unpack<Values extends IdPlane>(runs: Runs, values: Values): Values {
  for (let at = 0, i = 0; at < runs.length;) {
    if (runs[at + 1]) values.fill(runs[at + 1], i, i + runs[at]);
    i += runs[at];
    const end = at + 3 + runs[at + 2];
    for (at += 3; at < end; at++) values[i++] = runs[at];
  }
  return values;
}

export const packMaps = (maps: FrameMaps): PackedMaps => ({
  ...maps,
  ids: pack(maps.ids),
  hasWideIds: maps.ids instanceof Uint16Array,
  objects: maps.objects.map(({ id, box, probability, lower, upper }) => ({
    id,
    box,
    probability: pack(probability),
    lower: pack(lower),
    upper: pack(upper),
  })),
});

/** An object's plane is unpacked when it is first read. */
export function unpackMaps({ ids, hasWideIds, objects, ...rest }: PackedMaps): FrameMaps {
  return {
    ...rest,
    ids: unpack(ids, new (hasWideIds ? Uint16Array : Uint8Array)(rest.width * rest.height)),
    objects: objects.map(({ id, box, ...packed }) => {
      const planes: Partial<Record<Plane, Uint16Array>> = {};
      const read = (name: Plane): Uint16Array =>
        (planes[name] ??= unpack(packed[name], new Uint16Array(box.width * box.height)));
      return {
        id,
        box,
        get probability() {
          return read('probability');
        },
        get lower() {
          return read('lower');
        },
        get upper() {
          return read('upper');
        },
      };
    }),
  };
}

export const bytesOfMaps = ({ ids, objects }: PackedMaps): number =>
  objects.reduce(
    (sum, own) => sum + own.probability.byteLength + own.lower.byteLength + own.upper.byteLength,
    ids.byteLength,
  );
