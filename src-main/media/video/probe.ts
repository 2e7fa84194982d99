// What a video's container and its first frame say.
import { stat } from 'node:fs/promises';
import { InputError } from '../../input-error';
import type { Metadata, Ratio } from '../clip';
import { checkSize } from '../faults';
import { ffmpegCodecs } from '../ffmpeg';
import { reduced } from '../ratio';
import type { Traits } from '../source';
import type { Use } from '../stills/decode';
import type { Fault, Shown } from './log';
import { startsBetweenKeyFrames } from './packets';
import { finished, startDecoding, type VideoStream } from './process';

export interface VideoHeader
  extends
    VideoStream,
    Traits,
    Pick<Metadata, 'pixelAspect' | 'colourTags' | 'timecode' | 'timescale' | 'fieldOrder'> {
  /** The streams of sound that ffmpeg knows the codec of. */
  readonly soundStreams: readonly number[];
  readonly first: Shown;
  /** Its size and the time of its last change. */
  readonly version: string;
  /** In seconds; NaN where unknown, like `meanRate`. */
  readonly duration: number;
  readonly meanRate: number;
  /** The rate at which it is meant to play, and the length of a tick of its time stamps in seconds. */
  readonly nominalRate: Ratio;
  readonly tick: number;
  readonly alpha: boolean;
  readonly lossy: boolean;
  /** High definition that does not say how its YUV becomes RGB. */
  readonly untaggedHd: boolean;
  /** It starts between key frames, so that decoding fails until the first. */
  readonly joinedLate: boolean;
}

/** Players take anything larger than a television picture for BT.709. */
const HD = { longSide: 1280, shortSide: 577 };
const LOSSLESS = /^(ffv1|a?png|qtrle|rawvideo|utvideo|huffyuv|ffvhuff|magicyuv)$/;

interface FirstFrame {
  first?: Shown;
  log: string;
  faults: Fault[];
  failure?: string;
}

async function firstFrameOf(video: VideoStream, signal: AbortSignal): Promise<FirstFrame> {
  const found: FirstFrame = { log: '', faults: [] };
  const tooLarge = new AbortController();
  const run = await startDecoding(
    video,
    { filters: 'showinfo', frames: 1 },
    {
      onFrame: (frame) => (found.first ??= frame),
      onFault: (fault) => found.faults.push(fault),
      onLine(line) {
        found.log += `${line}\n`;
        const [, width, height] = /Stream #0:.*Video: (?!.*attached pic).*?, (\d+)x(\d+)/.exec(line) ?? [];
        try {
          if (Number(width) > 0) checkSize(video.path, { width: Number(width), height: Number(height) });
        } catch (error) {
          tooLarge.abort(error);
          run.stop();
        }
      },
    },
  );
  found.failure = await finished(run, signal);
  tooLarge.signal.throwIfAborted();
  return found;
}

function unreadable(path: string, { log, faults, failure }: FirstFrame): InputError {
  if (/matches no streams/.test(log)) return new InputError(`${path}: it has no video in it.`);
  if (/moov atom not found/.test(log))
    return new InputError(`${path}: the video is damaged, cut off, or was never finished.`);
  if (failure && /crashed|would not start/.test(failure))
    return new InputError(`${path}: it cannot be read, since ${failure}. Try another build of ffmpeg.`);
  const [, codec] = /(?:Decoder \(codec|no decoder found for:) (\w+)/.exec(log) ?? [];
  // A header that is cut off names no codec at all.
  const name = codec === 'none' ? /Video: none \((\w{4}) /.exec(log)?.[1] : codec;
  if (name) {
    return new InputError(
      `${path}: the ffmpeg at hand has no decoder for ${name}. Install a current ffmpeg, or convert the video to H.264.`,
    );
  }
  const [, container] = /\[(\w+)\S* @ \w+\] .*Format not on whitelist/.exec(log) ?? [];
  if (container && !/score of \d+, misdetection/.test(log))
    return new InputError(
      `${path}: it is in the format that ffmpeg calls ${container}, which is not read. If it is a video, convert it to MP4.`,
    );
  const cause = faults[0]?.cause.replace(`file:${path}: `, '');
  const known = cause && !/whitelist|Invalid (data|argument)/.test(cause);
  return new InputError(
    `${path}: the file is damaged, or is not an image or a video that can be read${known ? ` (${cause})` : ''}.`,
  );
}

export async function versionOf(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  return `${status?.size} ${status?.mtimeMs}`;
}

/** From a stream's line, where they stand as (tv, bt2020nc/bt2020/smpte2084), or once if they are the same. */
function colourTagsIn(line: string): Partial<Record<'matrix' | 'primaries' | 'transfer', string>> {
  const notes = /Video: .*?, \w+\(([^()]*(?:\([^()]*\))?)\)/.exec(line)?.[1].split(', ') ?? [];
  const tags = notes.find((note) => /^(\S+\/\S+\/\S+|(bt|smpte)\w+)$/.test(note))?.split('/') ?? [];
  const [matrix, primaries, transfer] = [0, 1, 2]
    .map((i) => tags[i] ?? tags[0])
    .map((tag) => (/^(unknown|reserved)$/.test(tag) ? undefined : tag));
  return { matrix, primaries, transfer };
}

/** The frames say, or else the container. Once a video is turned upright, its fields are no longer where they were. */
function fieldOrderOf({ scan }: Shown, line: string, listing: string): Metadata['fieldOrder'] {
  if (/rotation of -?(?!0\.00)\d/.test(listing)) return undefined;
  const earlier = scan === 'P' ? /[( ](top|bottom) (coded )?first/.exec(line)?.[1][0] : scan.toLowerCase();
  return earlier === 't' ? 'tff' : earlier === 'b' ? 'bff' : undefined;
}

/** A WebM keeps its alpha beside the picture, where only libvpx finds it. */
async function alphaDecoderOf(path: string, log: string): Promise<string | undefined> {
  const [, codec] = /Video: (vp[89])\b/.exec(log) ?? [];
  if (!codec || !/alpha_mode *: 1/i.test(log)) return undefined;
  const decoder = codec === 'vp8' ? 'libvpx' : 'libvpx-vp9';
  if ((await ffmpegCodecs()).decoders.has(decoder)) return decoder;
  throw new InputError(
    `${path}: its alpha needs an ffmpeg that is built with libvpx, which the one at hand is not.`,
  );
}

export async function probeVideo(path: string, signal: AbortSignal, use: Use): Promise<VideoHeader> {
  const version = await versionOf(path);
  let stream = 0;
  let found = await firstFrameOf({ path, stream }, signal);
  // An animated AVIF has a still of its first frame ahead of the animation.
  if (
    /major_brand *: avis/.test(found.log) &&
    /Stream #0:0.* 1 fps, 1 tbr/.test(found.log) &&
    /Stream #0:1.*Video/.test(found.log)
  ) {
    stream = Number(/Stream #0:(\d+)(?!.* 1 fps, 1 tbr).*Video/.exec(found.log)?.[1] ?? 0);
    found = await firstFrameOf({ path, stream }, signal);
  }
  const decoder = use === 'mask' ? await alphaDecoderOf(path, found.log) : undefined;
  if (decoder) found = await firstFrameOf({ path, stream, decoder }, signal);
  const { first, log, faults } = found;
  if (!first) throw unreadable(path, found);
  checkSize(path, first);
  const { width, height, pixelFormat } = first;
  const numbersIn = (pattern: RegExp, text = log): number[] =>
    (pattern.exec(text) ?? []).slice(1).map(Number);
  const line = log.match(/Stream #0:.*Video: (?!.*attached pic).*/g)?.[stream] ?? '';
  const [hours, minutes, seconds] = numbersIn(/Duration: (\d+):(\d+):([\d.]+)/);
  const [over, under, ...rate] = numbersIn(/config in time_base: (\d+)\/(\d+), frame_rate: (\d+)\/(\d+)/);
  const { matrix, primaries, transfer } = colourTagsIn(line);
  const large = Math.max(width, height) >= HD.longSide || Math.min(width, height) >= HD.shortSide;
  const [mean] = numbersIn(/([\d.]+) fps/, line);
  const aspect = reduced(first.pixelAspect);
  const codec = /Video: (\w+)/.exec(line)?.[1] ?? '';
  const yuv = /^(yuv|nv|uyvy|yuyv|p0|p2)/.test(pixelFormat);
  const [listing] = log.split('Stream mapping:');
  const suspect = !first.isKey || faults.some(({ cutOff }) => !cutOff);
  return {
    ...{ path, stream, decoder, version, first, width, height },
    deep: /(9|1[0246]|32|48|64)[lb]e$/.test(pixelFormat),
    colour: !/^(gray|ya|mono)/.test(pixelFormat),
    alpha: /^(yuva|ya|gbrap|rgba|bgra|argb|abgr)/.test(pixelFormat),
    lossy: yuv || !LOSSLESS.test(codec),
    duration: 3600 * hours + 60 * minutes + seconds,
    // The log rounds the mean rate to hundredths.
    meanRate: Math.abs(mean - rate[0] / rate[1]) > 0.01 ? mean : rate[0] / rate[1],
    nominalRate: [rate[0], rate[1]],
    tick: over / under,
    timescale: under,
    timecode: / timecode *: (\S+)/i.exec(listing)?.[1],
    fieldOrder: fieldOrderOf(first, line, listing),
    soundStreams: [
      ...listing.matchAll(/Stream #0:(\d+)\S*: Audio: (?!none|unknown|apac)(?!.* 0 channels)/g),
    ].map(([, index]) => Number(index)),
    pixelAspect: aspect && aspect[0] !== aspect[1] ? aspect : undefined,
    colourTags: primaries || transfer ? { primaries, transfer } : undefined,
    // JPEG's own standard fixes its matrix.
    untaggedHd: large && yuv && !matrix && codec !== 'mjpeg',
    joinedLate: suspect && (!first.isKey || (await startsBetweenKeyFrames({ path, stream }, signal))),
  };
}
