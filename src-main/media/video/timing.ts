// When a video's frames are shown, and what goes with them.
import type { Metadata, Ratio } from '../clip';
import { frameRateOf } from '../ratio';
import { timecodeAfter } from '../timecode';
import { usableTimes } from '../timing';
import type { VideoHeader } from './probe';
import type { StampList } from './stamps';

/** A rate that is not the nominal one is given to this fraction of a frame a second. */
const RATE_STEPS = 1000;

/** The nominal rate if the frames keep to it as nearly as their time stamps can, and otherwise their mean rate. */
function rateOf({ nominalRate, tick }: VideoHeader, times: readonly number[]): Ratio {
  const [steps, seconds] = [times.length - 1, times.at(-1)! - times[0]];
  const period = nominalRate[1] / nominalRate[0];
  const keeps = Math.abs(steps * period - seconds) <= Math.max(Math.min(tick, period / 2), period / 10);
  return keeps ? nominalRate : [Math.round((RATE_STEPS * steps) / seconds), RATE_STEPS];
}

/** Whether frames stray from a rate by more than the rounding of time stamps that are much finer than a frame. */
function strays({ tick }: VideoHeader, times: readonly number[], rate: Ratio): boolean {
  const period = rate[1] / rate[0];
  const slack = Math.max(4 * tick <= period ? 1.001 * tick : 0, period / 100);
  return times.some((time, i) => Math.abs(time - times[0] - i * period) > slack);
}

/** Of the frames at `indices`. Until all are counted, only the nominal rate is known. */
export function timingOf(header: VideoHeader, list: StampList, indices: readonly number[]): Metadata {
  const { path, nominalRate, timescale, timecode, soundStreams: streams } = header;
  if (!list.complete || indices.at(-1)! >= list.stamps.length) return frameRateOf(nominalRate);
  const all = list.stamps.map(({ seconds }) => seconds);
  // Where recordings were joined, time stamps start again.
  const times = usableTimes(indices.map((index) => all[index]));
  const rate = times ? rateOf(header, all) : nominalRate;
  const [start, nominal] = [all[indices[0]], nominalRate[0] / nominalRate[1]];
  const passed = list.ordered ? Math.round((start - all[0]) * nominal) : indices[0];
  return {
    ...frameRateOf(rate),
    ...(times && strays(header, times, rate) && { times, timescale }),
    timecode: timecode && timecodeAfter(timecode, passed, nominal),
    sound: streams.length > 0 ? { path, streams, start } : undefined,
  };
}
