// One object's result on one frame, packed to be kept: in a project as a lock, and in the cache beside it.
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, inflate, inflateSync } from 'node:zlib';
import type { Box } from '../geometry';
import { MapsFile } from '../marks/maps-file';
import type { ClipMarks, Lock } from '../marks/marks';
import { centroidOf, EMPTY_STENCIL, unpack, type Stencil } from '../marks/stencil';
import { FULL_SCALE } from './planes';
import type { Measurement, ObjectMaps, Warning } from './result';

/** A lock that is not yet in a file. */
export interface PackedResult extends Omit<Lock, 'planes' | 'turn' | 'hash'> {
  readonly planes: Uint8Array;
}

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
  const { mask, box, planes, areaLower, areaUpper, centroidBand, doubt, turn } = lock;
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
    planes.file.name,
    planes.start,
    turn,
  ];
  const hash = createHash('sha256').update(about.join()).digest('base64url').slice(0, 22);
  return {
    mask,
    box,
    planes,
    areaLower,
    areaUpper,
    ...(centroidBand && { centroidBand }),
    doubt,
    turn,
    hash,
  };
}

export async function packResult(
  maps: ObjectMaps,
  mask: Stencil,
  {
    areaLower,
    areaUpper,
    centroidBand,
    doubt,
  }: Pick<Measurement, 'areaLower' | 'areaUpper' | 'centroidBand' | 'doubt'>,
): Promise<PackedResult> {
  const planes = new Uint8Array(await promisify(deflate)(toBytes(maps)));
  return { mask, box: { ...maps.box }, planes, areaLower, areaUpper, centroidBand, doubt };
}

/** Locks for the results of one frame. They share a file, so that a thousand cells do not make a thousand. */
export function locksOf(results: readonly PackedResult[], turn = 0): Lock[] {
  const file = MapsFile.of(Buffer.concat(results.map(({ planes }) => planes)));
  let end = 0;
  return results.map(({ planes: { length }, ...rest }) => {
    end += length;
    return withHash({ ...rest, turn, planes: { file, start: end - length, length } });
  });
}

/** Whether planes that were read from a file unpack to their box. */
export function isIntact({ box, planes }: Pick<PackedResult, 'box' | 'planes'>): boolean {
  try {
    return inflateSync(planes, { maxOutputLength: byteCount(box) + 1 }).length === byteCount(box);
  } catch {
    return false;
  }
}

export async function unpackMaps(
  id: number,
  { box, planes }: Pick<PackedResult, 'box' | 'planes'>,
): Promise<ObjectMaps> {
  const bytes = await promisify(inflate)(planes, { maxOutputLength: byteCount(box) + 1 });
  if (bytes.length !== byteCount(box))
    throw new Error(`The stored maps of object ${id} do not fit their box.`);
  const [probability, lower, upper] = PLANES.map((_, index) => planeIn(bytes, index));
  return { id, box: { ...box }, probability, lower, upper };
}

/** Without a lock, the maps of an object that is not there. If a lock's file is lost, its mask stands in. */
export async function mapsOfLock(id: number, lock?: Lock): Promise<ObjectMaps> {
  const bytes = await lock?.planes.file.read();
  if (lock && bytes) {
    const { start, length } = lock.planes;
    return unpackMaps(id, { box: lock.box, planes: bytes.subarray(start, start + length) });
  }
  const mask = lock?.mask ?? EMPTY_STENCIL;
  const [probability, lower, upper] = PLANES.map(() =>
    Uint16Array.from(unpack(mask), (inside) => inside * FULL_SCALE),
  );
  return { id, box: { ...mask.box }, probability, lower, upper };
}

/** About the locks whose maps have turned out to be lost. */
export function lostMaps({ objects }: Pick<ClipMarks, 'objects'>): Warning[] {
  const lost = objects.flatMap(({ locks }) => [...locks].filter(([, { planes }]) => planes.file.isLost));
  if (lost.length === 0) return [];
  const message =
    "Some locked frames have lost their probabilities: files in the project's .eigenmask-locks folder are missing or " +
    'damaged. Their masks and measurements are whole, but their edges are hard. Put the folder back beside the ' +
    'project and open it again, or unlock those frames.';
  return [{ message, frame: lost[0][0] }];
}

/** The measurements that follow from a mask alone. */
export function extentOf(mask = EMPTY_STENCIL): Pick<Measurement, 'area' | 'centroid' | 'bounds'> {
  return { area: mask.area, centroid: centroidOf(mask), bounds: mask.area ? { ...mask.box } : null };
}

export function measurementOfLock(id: number, lock?: Lock): Measurement {
  const { areaLower = 0, areaUpper = 0, centroidBand, doubt = 0 } = lock ?? {};
  return { id, ...extentOf(lock?.mask), areaLower, areaUpper, ...(centroidBand && { centroidBand }), doubt };
}
