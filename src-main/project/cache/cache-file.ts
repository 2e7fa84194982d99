// The results of a project, in a file beside it: the stamp of the frames' files, a record for each frame, an index,
// and a trailer that holds the index's length and hash. The index holds the key, the hashes of the pixels that were
// used, and each record's place and hash.
import { createHash } from 'node:crypto';
import { open, writeFile, type FileHandle } from 'node:fs/promises';
import { decode, encode } from '@msgpack/msgpack';
import type { Box, Size } from '../../geometry';
import { InputError } from '../../input-error';
import { idPlane } from '../../marks/id-plane';
import { EMPTY_STENCIL, stamp, stencilOfRuns, stencilsByValue } from '../../marks/stencil';
import type { Clip } from '../../media/clip';
import { packResult, unpackMaps } from '../../segment/locks';
import type { FrameMaps, Measurement, Presence, Segmentation } from '../../segment/result';
import type { View } from '../../segment/settings';
import { writeAtomically } from '../../write-atomically';
import { hasPixels, stampOf, type PixelHashes } from './pixels';

/** Part of the index's hash, so that a file of another layout counts as damaged. */
const LAYOUT = 'eigenmask-cache 2';
const HASH_BYTES = 32;
const TRAILER_BYTES = 4 + HASH_BYTES;

interface Index
  extends
    Size,
    Pick<Segmentation, 'objectIds' | 'doubt' | 'suggestedFrame' | 'diagnostics' | 'warnings' | 'lineage'> {
  readonly key: string;
  readonly pixels: PixelHashes;
  readonly frames: readonly {
    readonly start: number;
    readonly length: number;
    readonly hash: Uint8Array;
    readonly presence: readonly Presence[];
  }[];
}

/** What a result was made from. */
interface Origin extends Pick<Index, 'key' | 'pixels'> {
  readonly stamp: Uint8Array;
}

interface FrameRecord extends Pick<FrameMaps, 'locked'> {
  readonly measurements: readonly Measurement[];
  readonly objects: readonly {
    id: number;
    box: Box;
    planes: Uint8Array;
    mask: { box: Box; runs: number[] };
  }[];
}

export const cachePathOf = (project: string): string => `${project}-cache`;

const hashOf = (bytes: Uint8Array): Buffer => createHash('sha256').update(LAYOUT).update(bytes).digest();

async function recordOf(maps: FrameMaps): Promise<FrameRecord> {
  const masks = stencilsByValue(maps.ids, maps);
  const objects = maps.objects.map(async (own, i) => {
    const { box, planes, mask } = await packResult(
      own,
      masks.get(own.id) ?? EMPTY_STENCIL,
      maps.measurements[i],
    );
    return { id: own.id, box, planes, mask: { box: mask.box, runs: [...mask.runs] } };
  });
  return { measurements: maps.measurements, locked: maps.locked, objects: await Promise.all(objects) };
}

/** Writes a complete result as it is at one threshold and level, a frame at a time. */
export function writeCache(
  path: string,
  origin: Origin,
  result: Segmentation,
  { view, size, signal }: { view: View; size: Size; signal?: AbortSignal },
): Promise<void> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const frames: Index['frames'][number][] = [];
    yield origin.stamp;
    for (let frame = 0, start = HASH_BYTES; frame < result.doubt.length; frame++) {
      signal?.throwIfAborted();
      const bytes = encode(await recordOf(await result.maps(frame, view)), { ignoreUndefined: true });
      frames.push({ start, length: bytes.length, hash: hashOf(bytes), presence: result.presence(frame) });
      start += bytes.length;
      yield bytes;
    }
    const { objectIds, doubt, suggestedFrame, diagnostics, warnings, lineage } = result;
    const { width, height } = size;
    const index: Index = {
      key: origin.key,
      pixels: origin.pixels,
      width,
      height,
      objectIds,
      doubt,
      suggestedFrame,
      diagnostics,
      warnings,
      lineage,
      frames,
    };
    const bytes = encode(index, { ignoreUndefined: true });
    yield* [bytes, new Uint8Array(Uint32Array.of(bytes.length).buffer), hashOf(bytes)];
  }
  return writeAtomically(path, chunks());
}

async function readBytes(file: FileHandle, start: number, length: number): Promise<Buffer> {
  if (start < 0) throw new Error('It is cut short.');
  const { buffer } = await file.read(Buffer.alloc(length), 0, length, start);
  return buffer;
}

async function readChecked(
  file: FileHandle,
  place: Omit<Index['frames'][number], 'presence'>,
): Promise<Buffer> {
  const bytes = await readBytes(file, place.start, place.length);
  if (!hashOf(bytes).equals(place.hash)) throw new Error('It is damaged.');
  return bytes;
}

/** Unless the file that was read has been replaced since. */
async function restamp(path: string, read: FileHandle, stamp: Uint8Array): Promise<void> {
  const file = await open(path, 'r+');
  try {
    if ((await file.stat()).ino === (await read.stat()).ino) await writeFile(file, stamp);
  } finally {
    await file.close();
  }
}

/** A result that is read from its cache. It has the threshold and the level that it was written with. */
export interface CachedSegmentation extends Segmentation {
  readonly pixels: PixelHashes;
  close(): Promise<void>;
}

function segmentationOf(file: FileHandle, index: Index, onDamage?: () => void): CachedSegmentation {
  const { key, width, height, frames, ...summary } = index;
  const entryOf = (frame: number): Index['frames'][number] => {
    if (!frames[frame]) throw new InputError(`There is no frame ${frame}.`);
    return frames[frame];
  };
  const recordAt = async (frame: number): Promise<FrameRecord> => {
    const bytes = await readChecked(file, entryOf(frame)).catch((error: unknown) => {
      onDamage?.();
      throw new Error('The results beside the project were changed, and have to be computed again.', {
        cause: error,
      });
    });
    return decode(bytes) as FrameRecord;
  };
  return {
    ...summary,
    has: (frame) => frames[frame] !== undefined,
    fingerprint: (frame) => `${key} ${frame}`,
    presence: (frame) => entryOf(frame).presence,
    measure: async (frame) => (await recordAt(frame)).measurements,
    async maps(frame) {
      const { objects, ...rest } = await recordAt(frame);
      const ids = idPlane(width * height, index.objectIds.at(-1));
      for (const { id, mask } of objects)
        stamp(ids, { width, height }, stencilOfRuns(mask.box, mask.runs), id);
      const maps = await Promise.all(objects.map((own) => unpackMaps(own.id, own)));
      return { width, height, ids, objects: maps, ...rest };
    },
    close: () => file.close(),
  };
}

/**
 * Null unless the file is whole, and was written for this key and from the pixels that the clip has now.
 * `onDamage` is called if it turns out to have changed later.
 */
export async function readCache(
  path: string,
  key: () => string,
  clip: Clip,
  { onDamage, signal }: { onDamage?: () => void; signal?: AbortSignal } = {},
): Promise<CachedSegmentation | null> {
  const file = await open(path).catch(() => null);
  if (!file) return null;
  try {
    const end = (await file.stat()).size - TRAILER_BYTES;
    const trailer = await readBytes(file, end, TRAILER_BYTES);
    const length = trailer.readUInt32LE();
    const index = decode(
      await readChecked(file, { start: end - length, length, hash: trailer.subarray(4) }),
    ) as Index;
    if (index.key !== key()) throw new Error('It is stale.');
    for (const place of index.frames) await readChecked(file, place);
    const now = await stampOf(clip);
    if (!now.equals(await readBytes(file, 0, HASH_BYTES))) {
      if (!(await hasPixels(clip, index.pixels, signal))) throw new Error('The frames have changed.');
      // They were only copied or touched. The next reader need not decode them again.
      await restamp(path, file, now).catch(() => {});
    }
    return segmentationOf(file, index, onDamage);
  } catch {
    await file.close();
    signal?.throwIfAborted();
    return null;
  }
}
