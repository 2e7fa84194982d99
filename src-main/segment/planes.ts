// Pure functions on a frame's maps. The interface uses them too, so that it shows what is exported.
import type { Size } from '../geometry';
import { idPlane, type IdPlane } from '../marks/id-plane';
import type { ObjectMaps } from './result';

export const FULL_SCALE = 65535;

export type PlaneName = 'probability' | 'lower' | 'upper' | 'interval';

export function planeOf(object: ObjectMaps, name: PlaneName): Uint16Array {
  if (name !== 'interval') return object[name];
  const { lower, upper } = object;
  const width = new Uint16Array(lower.length);
  for (let i = 0; i < width.length; i++) width[i] = Math.max(0, upper[i] - lower[i]);
  return width;
}

/** One of an object's planes at the frame's full size. */
export function fullPlane(frame: Size, object: ObjectMaps, name: PlaneName): Uint16Array {
  const { x, y, width, height } = object.box;
  const source = planeOf(object, name);
  const plane = new Uint16Array(frame.width * frame.height);
  for (let row = 0; row < height; row++) {
    plane.set(source.subarray(row * width, (row + 1) * width), (y + row) * frame.width + x);
  }
  return plane;
}

/** For each pixel, the id of the object whose plane is highest there and above the threshold, or 0. */
export function labelPixels(
  objects: readonly ObjectMaps[],
  frame: Size,
  threshold: number,
  name: PlaneName = 'probability',
  /** Of all the clip's objects, if these are not all. */
  highest = objects.reduce((most, { id }) => Math.max(most, id), 0),
): IdPlane {
  const ids = idPlane(frame.width * frame.height, highest);
  const planes = new Map(
    objects.map((object) => [object.id, { ...object.box, plane: planeOf(object, name) }]),
  );
  const heightOf = (id: number, x: number, y: number): number => {
    const own = planes.get(id)!;
    return own.plane[(y - own.y) * own.width + x - own.x];
  };
  const cut = Math.floor(threshold * FULL_SCALE);
  for (const [id, { x, y, width, height, plane }] of planes) {
    for (let row = 0; row < height; row++) {
      for (
        let column = 0, i = row * width, at = (y + row) * frame.width + x;
        column < width;
        column++, i++, at++
      )
        if (plane[i] > cut && (!ids[at] || plane[i] > heightOf(ids[at], x + column, y + row))) ids[at] = id;
    }
  }
  return ids;
}
