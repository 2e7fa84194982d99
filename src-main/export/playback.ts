// When the frames of an exported video are shown.
import type { Clip } from '../media/clip';
import { reduced } from '../media/ratio';
import { isUneven, usualStep } from '../media/timing';
import { DEFAULT_FRAME_RATE } from './writer';

/** MPEG's clock, on which the usual frame rates have whole ticks. */
const TIMESCALE = 90_000;

export interface Playback {
  /** Frames a second, as ffmpeg takes it. */
  readonly rate: string;
  readonly seconds: number;
  /** Only if the frames are not evenly spaced. The first is at 0. */
  readonly stamps?: { readonly ticks: readonly number[]; readonly end: number; readonly timescale: number };
}

/** A video keeps its own time stamps. A time-lapse is sped up so that its usual interval takes one frame. */
export function playbackOf(clip: Clip): Playback {
  const { stems, frameRate = DEFAULT_FRAME_RATE, timescale = TIMESCALE } = clip;
  const rate = clip.exactFrameRate?.join('/') ?? String(frameRate);
  const times = clip.times ?? clip.timePoints;
  if (!times || times.length < 2 || !(clip.timescale || isUneven(times)))
    return { rate, seconds: stems.length / frameRate };
  const scale = clip.timescale ?? timescale / frameRate / (clip.times ? usualStep(times) : 1);
  let last = -1;
  const ticks = times.map((time) => (last = Math.max(last + 1, Math.round((time - times[0]) * scale))));
  // A MOV or MP4 states its length in whole milliseconds.
  const [grain] = reduced([timescale, 1000])!;
  const end = grain * Math.ceil((last + usualStep(ticks)) / grain);
  return { rate, seconds: end / timescale, stamps: { ticks, end, timescale } };
}
