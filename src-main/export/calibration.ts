import { z } from 'zod';
import type { Metadata } from '../media/clip';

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
