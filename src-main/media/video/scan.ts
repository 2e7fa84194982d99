// Containers misstate their frame counts, so a video is decoded once when it is opened. That also finds damage.
import { stat } from 'node:fs/promises';
import { InputError } from '../../input-error';
import type { OpenOptions } from '../clip';
import { checkCount, checkSize } from '../faults';
import { readHead } from '../formats';
import type { Traits } from '../source';
import { startDecoding, type Listeners, type Request, type Shown } from './process';

export type Stamp = Pick<Shown, 'pts' | 'seconds' | 'checksum' | 'isKey'>;

export interface Video extends Traits, Pick<Request, 'path' | 'stream'> {
  /** Of each frame from the very first to the end of the range. */
  readonly stamps: readonly Stamp[];
}

const FAULT = /\[(?:error|fatal|panic)\] (.*)|\[warning\] (.*corrupt.*)/i;
const CUT_OFF = /partial file|ended prematurely|Read error|truncat|packet corrupt|corrupt input packet/i;
/** Logged as errors, though no frame suffers: time stamps out of order, a camera's private data, edited streams. */
const HARMLESS =
  /monoton|APP fields|overread \d|mmco|SEI |reference frames .* exceeds|Missing key frame|timescale not set/i;

/** Sound is not read, but ffmpeg looks at it when it opens a file. */
const OF_SOUND = /^\[(aac|mp[23]|e?ac3|opus|vorbis|flac|pcm|dca|wma|amr)\w* @/;

async function run(request: Request, listeners: Listeners, signal: AbortSignal): Promise<number | null> {
  const decoding = await startDecoding(request, listeners);
  decoding.pixels.resume();
  if (signal.aborted) decoding.stop();
  signal.addEventListener('abort', decoding.stop);
  const code = await decoding.ended;
  signal.removeEventListener('abort', decoding.stop);
  signal.throwIfAborted();
  return code;
}

/** The first frame as it is shown, and what the container says. */
async function probe(
  path: string,
  stream: number,
  stop: AbortController,
): Promise<{ first?: Shown; log: string }> {
  let first: Shown | undefined;
  let log = '';
  const onLine = (line: string): void => {
    log += `${line}\n`;
    const [, width, height] = /Stream #0:.*Video: (?!.*attached pic).*?, (\d+)x(\d+)/.exec(line) ?? [];
    try {
      if (Number(width) > 0) checkSize(path, { width: Number(width), height: Number(height) });
    } catch (error) {
      stop.abort(error);
    }
  };
  await run(
    { path, stream, filters: 'showinfo', frames: 1 },
    { onFrame: (frame) => (first ??= frame), onLine },
    stop.signal,
  );
  return { first, log };
}

function unreadable(path: string, log: string): InputError {
  if (/matches no streams/.test(log)) return new InputError(`${path}: it has no video in it.`);
  if (/moov atom not found/.test(log))
    return new InputError(`${path}: the video is damaged, cut off, or was never finished.`);
  const cause = FAULT.exec(log)?.[1]
    ?.replace(`file:${path}: `, '')
    .replace(/\.?\s*$/, '');
  const known = cause && !/whitelist|Invalid (data|argument)/.test(cause);
  return new InputError(
    `${path}: the file is damaged, or is not an image or a video that can be read${known ? ` (${cause})` : ''}.`,
  );
}

/** ffmpeg takes an AVI that is cut off between two frames for a shorter one. */
async function isCutOffAvi(path: string): Promise<boolean> {
  const head = await readHead(path);
  // A recorder that writes to a pipe cannot go back to fill the size in.
  const stated = head.toString('latin1', 0, 4) === 'RIFF' ? head.readInt32LE(4) : 0;
  return stated > (await stat(path)).size;
}

export async function scanVideo(path: string, { range, signal, onProgress }: OpenOptions): Promise<Video> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const forward = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', forward);
  try {
    let stream = 0;
    let { first, log } = await probe(path, stream, stop);
    // An animated AVIF has a still of its first frame ahead of the animation.
    if (
      /major_brand *: avis/.test(log) &&
      /Stream #0:0.* 1 fps, 1 tbr/.test(log) &&
      /Stream #0:1.*Video/.test(log)
    ) {
      stream = Number(/Stream #0:(\d+)(?!.* 1 fps, 1 tbr).*Video/.exec(log)?.[1] ?? 0);
      ({ first, log } = await probe(path, stream, stop));
    }
    if (!first) throw unreadable(path, log);
    checkSize(path, first);
    const [, hours, minutes, seconds] = (/Duration: (\d+):(\d+):([\d.]+)/.exec(log) ?? []).map(Number);
    const stamps = await stampsOf(
      { path, stream },
      3600 * hours + 60 * minutes + seconds,
      { range, onProgress },
      stop,
    );
    const { width, height, pixelFormat } = first;
    const deep = /(9|1[0246]|32|48|64)[lb]e$/.test(pixelFormat);
    return { path, stream, stamps, width, height, deep, colour: !/^(gray|ya|mono)/.test(pixelFormat) };
  } finally {
    signal?.removeEventListener('abort', forward);
  }
}

async function stampsOf(
  { path, stream }: Pick<Request, 'path' | 'stream'>,
  duration: number,
  { range, onProgress }: OpenOptions,
  stop: AbortController,
): Promise<Stamp[]> {
  const frames = range?.last === undefined ? undefined : range.last + 1;
  const stamps: Stamp[] = [];
  let cutOff = await isCutOffAvi(path);
  let damage: { near: number; cause: string } | undefined;
  const onFrame = ({ pts, seconds, checksum, isKey }: Shown): void => {
    if (stamps.length === frames) return;
    stamps.push({ pts, seconds, checksum, isKey });
    try {
      checkCount(path, stamps.length - (range?.first ?? 0));
    } catch (error) {
      stop.abort(error);
    }
    onProgress?.(
      Math.min(
        1,
        Math.max((seconds - stamps[0].seconds) / duration || 0, stamps.length / (frames ?? Infinity)),
      ),
    );
  };
  const onLine = (line: string): void => {
    const [fault, error, warning] = FAULT.exec(line) ?? [];
    if (!fault || HARMLESS.test(fault) || OF_SOUND.test(line)) return;
    if (CUT_OFF.test(fault)) cutOff = true;
    else if (stamps.length !== frames)
      damage ??= { near: stamps.length, cause: (error ?? warning).replace(/\.?\s*$/, '') };
  };
  const code = await run({ path, stream, filters: 'showinfo', frames }, { onFrame, onLine }, stop.signal);
  if (cutOff && stamps.length !== frames) {
    throw new InputError(
      `${path}: the video is cut off at frame ${stamps.length}. Open a range that ends before it.`,
    );
  }
  if (damage || code !== 0) {
    const { near, cause } = damage ?? { near: stamps.length, cause: 'ffmpeg stopped' };
    throw new InputError(
      `${path}: the video is damaged near frame ${near} (${cause}). Re-encode it to keep what can be saved.`,
    );
  }
  return stamps;
}
