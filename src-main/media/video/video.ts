import { setTimeout } from 'node:timers/promises';
import { LIMITS } from '../../limits';
import type { OpenOptions } from '../clip';
import { hdrSpaceOf } from '../colour/tags';
import { indicesIn, numbered, type FrameSource } from '../source';
import type { Use } from '../stills/decode';
import { CountingVideo } from './counting';
import { probeVideo, type VideoHeader } from './probe';
import { timingOf } from './timing';

/** In milliseconds from the start of opening. A video that is counted by then needs no estimate. */
const PATIENCE = 700;
/** A video of more pixels than this will not be counted by then, so it is not waited for. */
const COUNTABLE_PIXELS = 5e8;

function warningsOf({ joinedLate, first, untaggedHd, colourTags }: VideoHeader): string[] {
  const start = first.isKey
    ? 'what comes before the first cannot be decoded, and is left out'
    : 'frames before the first may look broken';
  return [
    ...(joinedLate ? [`it starts between key frames, so ${start}`] : []),
    ...(untaggedHd ? ['it does not name its colour space, and is read as BT.709, as players read HD'] : []),
    ...(hdrSpaceOf(colourTags)
      ? ['it is HDR, and is shown and segmented tone-mapped. Cut-outs keep its own values and tags']
      : []),
  ];
}

/** As a mask, a video with an alpha channel gives RGBA. */
export async function openVideo(
  path: string,
  options: OpenOptions,
  use: Use = 'frame',
): Promise<FrameSource & Pick<VideoHeader, 'lossy'>> {
  const { range, signal, early, legacy } = options;
  signal?.throwIfAborted();
  const patience = early && setTimeout(early.patience ?? PATIENCE, 'counting' as const, { ref: false });
  const stop = new AbortController();
  const forward = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', forward);
  let opened: CountingVideo | undefined;
  try {
    const found = await probeVideo(path, stop.signal, use);
    const header = {
      ...found,
      alpha: found.alpha && use === 'mask',
      untaggedHd: found.untaggedHd && !legacy,
    };
    const { width, height, colour, deep, lossy, pixelAspect, colourTags, fieldOrder } = header;
    const colourSpace = use === 'frame' ? hdrSpaceOf(colourTags) : undefined;
    const video = (opened = new CountingVideo(header, options, stop));
    const sourceOf = (count: number): Awaited<ReturnType<typeof openVideo>> => {
      const indices = indicesIn(path, count, range);
      return {
        ...{ width, height, colour, lossy, pixelAspect, colourTags, fieldOrder, files: [path] },
        deep: deep || !!colourSpace,
        ...numbered(indices, range),
        ...timingOf(header, video.scanned, indices),
        warnings: warningsOf(header),
        read: async (index) => ({ ...(await video.read(indices[index])), colourSpace }),
        close: () => video.close(),
      };
    };
    const { stamps } = video.scanned;
    const counted = (): ReturnType<typeof sourceOf> => sourceOf(stamps.length);

    const first = range?.first ?? 0;
    const estimate = (): number =>
      Math.min(early?.frames ? first + early.frames : video.estimate, first + LIMITS.frames);
    const estimated = (count: number): ReturnType<typeof sourceOf> => {
      const source = sourceOf(count);
      const check = async (): Promise<Awaited<NonNullable<FrameSource['checked']>>> => {
        // The list of packets corrects the estimate long before the scan can.
        await Promise.all([video.listing, video.scanned.reach(1)]);
        if (!video.scanned.complete && estimate() > first && estimate() !== count) {
          const better = estimated(estimate());
          return { source: better, same: better.stems.length === source.stems.length };
        }
        const fault = await video.ended;
        await video.stopReadingAhead();
        if (fault && stamps.length <= first) throw fault;
        const [whole, moved] = [counted(), video.firstRenumbered];
        const same = moved === undefined && whole.stems.length === source.stems.length;
        const renumbered = `counting has changed the numbers of some frames. Check any marks from frame ${moved} on`;
        const warnings = [...warningsOf(header), ...(moved === undefined ? [] : [renumbered])];
        return { source: { ...whole, warnings }, same, fault };
      };
      return { ...source, checked: check() };
    };
    const frames = Math.min(header.duration * header.meanRate, (range?.last ?? Infinity) + 1);
    const isLong = early?.patience === undefined && frames * width * height > COUNTABLE_PIXELS;
    if (
      patience &&
      (isLong || (await Promise.race([video.ended, patience])) === 'counting') &&
      estimate() > first
    )
      return estimated(estimate());
    const fault = await video.ended;
    if (fault) throw fault;
    await video.stopReadingAhead();
    return counted();
  } catch (error) {
    await opened?.close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', forward);
  }
}
