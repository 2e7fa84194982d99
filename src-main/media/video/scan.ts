// Containers misstate their frame counts, so a video is decoded once from its start. That also finds damage.
import { stat } from 'node:fs/promises';
import { InputError } from '../../input-error';
import type { OpenOptions } from '../clip';
import { checkCount } from '../faults';
import { readHead } from '../formats';
import type { Fault, Shown } from './log';
import type { VideoHeader } from './probe';
import { finished, startDecoding } from './process';
import type { StampList } from './stamps';

/** ffmpeg takes an AVI that is cut off between two frames for a shorter one. */
async function isCutOffAvi(path: string): Promise<boolean> {
  const head = await readHead(path);
  // A recorder that writes to a pipe cannot go back to fill the size in.
  const stated = head.toString('latin1', 0, 4) === 'RIFF' ? head.readInt32LE(4) : 0;
  return stated > (await stat(path)).size;
}

/** Adds the frames up to the end of the range. Rejects at a fault, and leaves in the list those before it. */
export async function scanVideo(
  header: VideoHeader,
  list: StampList,
  { range, onProgress, early }: OpenOptions,
  signal: AbortSignal,
): Promise<void> {
  const { path, duration, joinedLate } = header;
  const { stamps } = list;
  const frames = range?.last === undefined ? undefined : range.last + 1;
  let cutOff = false;
  let damage: string | undefined;
  let tooLong: unknown;
  /** Whether decoding has had a key frame to start from. */
  let begun = !joinedLate;
  const onFrame = ({ pts, seconds, checksum, isKey }: Shown): void => {
    if (stamps.length === frames || damage || tooLong) return;
    begun ||= isKey;
    try {
      checkCount(path, stamps.length + 1 - (range?.first ?? 0));
    } catch (error) {
      tooLong = error;
      return run.stop();
    }
    list.add({ pts, seconds, checksum, isKey });
    const played = (seconds - stamps[0].seconds) / duration || 0;
    onProgress?.(Math.min(1, Math.max(played, stamps.length / (frames ?? Infinity))));
  };
  const onFault = (fault: Fault): void => {
    if (fault.cutOff) cutOff = true;
    else if (begun && stamps.length !== frames) {
      damage ??= fault.cause;
      run.stop();
    }
  };
  const starting = startDecoding(header, { filters: 'showinfo', frames }, { onFrame, onFault });
  const run = await starting.catch((error) => (list.end(), Promise.reject(error)));
  try {
    if (early) run.yieldProcessor();
    const failure = await finished(run, signal);
    if (tooLong) throw tooLong;
    if (stamps.length !== frames && (cutOff || (await isCutOffAvi(path)))) {
      throw new InputError(
        `${path}: the video is cut off at frame ${stamps.length}. Open a range that ends before it.`,
      );
    }
    if (damage ?? failure) {
      throw new InputError(
        `${path}: the video is damaged near frame ${stamps.length} (${damage ?? failure}). Re-encode it to keep what can be saved.`,
      );
    }
  } finally {
    list.end();
  }
}
