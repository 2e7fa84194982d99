import { z } from 'zod';
import type { Clip, Metadata } from '../media/clip';
import { SECONDS_IN } from '../media/timing';

const amount = z.number().min(1e-12).max(1e12);
const unit = z.string().trim().min(1).max(20);

/** The size of a pixel and the time from one frame to the next, in the scene. */
export const calibrationSchema = z.object({
  pixelSize: z.object({ x: amount, y: amount, unit }).optional(),
  frameInterval: z.object({ value: amount, unit }).optional(),
});

export type Calibration = z.infer<typeof calibrationSchema>;

/** What the user gave, else what the source says. A video's frames are as far apart as it plays them. */
export function calibrationOf(source: Metadata, given: Calibration = {}): Calibration {
  const played = source.frameRate ? { value: 1 / source.frameRate, unit: 's' } : undefined;
  return {
    pixelSize: given.pixelSize ?? source.pixelSize,
    frameInterval: given.frameInterval ?? source.frameInterval ?? played,
  };
}

/** Each frame's time since the first. An interval that the user gave goes over time stamps, but not over gaps. */
export function frameTimes(clip: Clip, given: Calibration = {}): number[] {
  const { value = 1, unit = '' } = calibrationOf(clip, given).frameInterval ?? {};
  const { times, timePoints = [...clip.stems.keys()] } = clip;
  const seconds = SECONDS_IN[unit];
  if (times && seconds && !given.frameInterval) return times.map((time) => (time - times[0]) / seconds);
  return timePoints.map((point) => (point - timePoints[0]) * value);
}
