// When frames were taken, where they are not evenly spaced.
import type { Metadata } from './clip';

/** By the symbols of OME, and the words of ImageJ. */
export const SECONDS_IN: Readonly<Record<string, number | undefined>> = {
  ns: 1e-9,
  µs: 1e-6,
  ms: 1e-3,
  s: 1,
  min: 60,
  h: 3600,
  hr: 3600,
  d: 86_400,
};

/** A step that differs from the usual one by no more than this share is a clock's jitter. */
const JITTER = 0.25;
/** A longer number in a name is a date or a time of day, not a counter. */
const LARGEST_COUNTER = 9_999_999;

export const stepsBetween = (times: readonly number[]): number[] =>
  times.slice(1).map((time, i) => time - times[i]);

const ascending = (values: readonly number[]): number[] => [...values].sort((a, b) => a - b);

export const usualStep = (times: readonly number[]): number =>
  ascending(stepsBetween(times))[(times.length - 2) >> 1];

export function isUneven(times: readonly number[]): boolean {
  const usual = usualStep(times);
  return stepsBetween(times).some((step) => Math.abs(step - usual) > JITTER * usual);
}

/** Time stamps are of use only if every frame has one, and each is later than the last. */
export function usableTimes(stamps: readonly (number | undefined)[]): number[] | undefined {
  const sound = stamps.every((stamp, i) => Number.isFinite(stamp) && (i === 0 || stamp! > stamps[i - 1]!));
  return sound ? (stamps as number[]) : undefined;
}

/** The interval that a file states or, without one, the mean of the real ones. */
export function intervalOf({ frameInterval, times = [] }: Metadata): Metadata['frameInterval'] {
  if (frameInterval || times.length < 2) return frameInterval;
  return { value: (times.at(-1)! - times[0]) / (times.length - 1), unit: 's' };
}

/** The timing of a range of frames. */
export const timingAt = ({ times, timePoints }: Metadata, indices: readonly number[]): Metadata => ({
  times: times && indices.map((index) => times[index]),
  timePoints: timePoints && indices.map((index) => timePoints[index]),
});

/** The one number that changes from name to name. */
function countersIn(stems: readonly string[]): number[] | undefined {
  const parts = stems.map((stem) => stem.toLowerCase().split(/(\d+)/));
  if (parts.some(({ length }) => length !== parts[0].length)) return undefined;
  const changing = [...parts[0].keys()].filter((i) => parts.some((own) => own[i] !== parts[0][i]));
  const counters = parts.map((own) => Number(own[changing[0]]));
  return changing.length === 1 && counters.at(-1)! <= LARGEST_COUNTER ? usableTimes(counters) : undefined;
}

/** 1255, 1300 and 1305 are evenly spaced on a clock. */
function onClock(counters: readonly number[]): number[] {
  const sixties = (counter: number): number =>
    counter < 100
      ? counter
      : counter % 100 < 60
        ? (counter % 100) + 60 * sixties(Math.floor(counter / 100))
        : NaN;
  return counters.map(sixties);
}

/** Where the counter in a folder's names skips, time points are missing. A folder of every fifth frame has no gaps. */
export function timePointsOf(
  stems: readonly string[],
): Pick<Metadata, 'timePoints'> & { warnings?: string[] } {
  const counters = countersIn(stems);
  const isRegular = (values: readonly number[]): boolean =>
    stepsBetween(values).every((step, _, [first]) => step === first);
  if (!counters || isRegular(counters) || isRegular(onClock(counters))) return {};
  const steps = ascending(stepsBetween(counters));
  if (steps.every((step) => step % steps[0] === 0))
    return { timePoints: counters.map((counter) => (counter - counters[0]) / steps[0]) };
  const warning = `the numbers in its names jump by ${steps[0]} to ${steps.at(-1)}, but its frames are taken as evenly spaced`;
  return { warnings: isUneven(counters) ? [warning] : [] };
}

/** Clauses that say how gaps and uneven time stamps were read. */
export function timingWarnings({ times, timePoints = [] }: Metadata, stems: readonly string[]): string[] {
  const gap = stepsBetween(timePoints).findIndex((step) => step > 1);
  if (gap >= 0) {
    const missing = timePoints.at(-1)! - timePoints[0] + 1 - timePoints.length;
    const what = missing > 1 ? `${missing} missing frames, the first` : 'a missing frame';
    return [
      `its numbering has a gap, which is read as ${what} after ${stems[gap]}. Time runs on through a gap, in measurements and exported video`,
    ];
  }
  if (!times || !isUneven(times)) return [];
  const steps = ascending(stepsBetween(times)).map((step) => Number(step.toPrecision(3)));
  return [
    `its frames are unevenly spaced, from ${steps[0]} to ${steps.at(-1)} s apart. Each keeps its own time in exported video, and in measurements unless a frame interval is given`,
  ];
}
