// One object's result on one frame, packed to be kept: in a project as a lock, and in the cache beside it.
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, inflate, inflateSync } from 'node:zlib';
import { NO_BOX, type Box } from '../geometry';
import type { Lock } from '../marks/marks';
import { centroidOf, EMPTY_STENCIL, type Stencil } from '../marks/stencil';
import type { Measurement, ObjectMaps } from './result';

const PLANES = ['probability', 'lower', 'upper'] as const;

const byteCount = ({ width, height }: Box): number => 2 * PLANES.length * width * height;

/** Each plane as steps from pixel to pixel, the high bytes and then the low ones, which deflates far better. */
function toBytes(maps: ObjectMaps): Uint8Array {
  const bytes = new Uint8Array(byteCount(maps.box));
  PLANES.forEach((name, index) => {
    const plane = maps[name];
    const [high, low] = [2 * index * plane.length, (2 * index + 1) * plane.length];
    for (let i = 0, last = 0; i < plane.length; last = plane[i++]) {
      bytes[high + i] = (plane[i] - last) >> 8;
      bytes[low + i] = plane[i] - last;
    }
  });
  return bytes;
}

function planeIn(bytes: Uint8Array, index: number): Uint16Array {
  const plane = new Uint16Array(bytes.length / (2 * PLANES.length));
  const [high, low] = [2 * index * plane.length, (2 * index + 1) * plane.length];
  for (let i = 0, last = 0; i < plane.length; last = plane[i++])
    plane[i] = last + (bytes[high + i] << 8) + bytes[low + i];
  return plane;
}

export function withHash(lock: Omit<Lock, 'hash'>): Lock {
  const { mask, box, planes, areaLower, areaUpper, centroidBand, doubt } = lock;
  const about = [
    mask.hash,
    box.x,
    box.y,
    box.width,
    box.height,
    areaLower,
    areaUpper,
    doubt,
    centroidBand?.x,
    centroidBand?.y,
  ];
  const hash = createHash('sha256').update(about.join()).update(planes).digest('base64url').slice(0, 22);
  return { mask, box, planes, areaLower, areaUpper, ...(centroidBand && { centroidBand }), doubt, hash };
}

export async function lockOf(
  maps: ObjectMaps,
  mask: Stencil,
  {
    areaLower,
    areaUpper,
    centroidBand,
    doubt,
  }: Pick<Measurement, 'areaLower' | 'areaUpper' | 'centroidBand' | 'doubt'>,
): Promise<Lock> {
  const planes = new Uint8Array(await promisify(deflate)(toBytes(maps)));
  return withHash({ mask, box: { ...maps.box }, planes, areaLower, areaUpper, centroidBand, doubt });
}

/** Whether planes that were read from a file unpack to their box. */
export function isIntact({ box, planes }: Pick<Lock, 'box' | 'planes'>): boolean {
  try {
    return inflateSync(planes, { maxOutputLength: byteCount(box) + 1 }).length === byteCount(box);
  } catch {
    return false;
  }
}

/** Without a lock, the maps of an object that is not there. */
export async function mapsOfLock(id: number, lock?: Pick<Lock, 'box' | 'planes'>): Promise<ObjectMaps> {
  const bytes = lock ? await promisify(inflate)(lock.planes) : new Uint8Array(0);
  const [probability, lower, upper] = PLANES.map((_, index) => planeIn(bytes, index));
  return { id, box: { ...(lock?.box ?? NO_BOX) }, probability, lower, upper };
}

/** The measurements that follow from a mask alone. */
export function extentOf(mask = EMPTY_STENCIL): Pick<Measurement, 'area' | 'centroid' | 'bounds'> {
  return { area: mask.area, centroid: centroidOf(mask), bounds: mask.area ? { ...mask.box } : null };
}

export function measurementOfLock(id: number, lock?: Lock): Measurement {
  const { areaLower = 0, areaUpper = 0, centroidBand, doubt = 0 } = lock ?? {};
  return { id, ...extentOf(lock?.mask), areaLower, areaUpper, ...(centroidBand && { centroidBand }), doubt };
}
