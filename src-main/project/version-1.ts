// Version 1 held a frame's marks as two planes for all objects, each run-length coded as value, length, value...
import { z } from 'zod';
import type { Size } from '../geometry';
import { marksFromPlanes } from '../marks/from-planes';
import type { ClipMarks } from '../marks/marks';
import { BACKGROUND, type FrameMarks } from '../marks/planes';
import { Contradiction, namedFrameSchema } from './stored-marks';

const runsSchema = z.array(z.int().min(0)).optional();
export const version1FrameSchema = namedFrameSchema.extend({ strokes: runsSchema, mask: runsSchema });
type Version1Frame = z.infer<typeof version1FrameSchema>;

function* planesOf(frames: readonly Version1Frame[], size: Size): Generator<[number, FrameMarks]> {
  for (const { frame, strokes, mask } of frames) {
    const uncovered = new Contradiction(`the marks of frame ${frame} do not cover the frame`);
    const unpack = (runs: readonly number[], most: number): Uint8Array => {
      const plane = new Uint8Array(size.width * size.height);
      let start = 0;
      for (let i = 0; i < runs.length; start += runs[i + 1], i += 2) {
        if (runs[i] > most) throw new Contradiction(`frame ${frame} marks an unknown object`);
        plane.fill(runs[i], start, start + runs[i + 1]);
      }
      if (start !== plane.length) throw uncovered;
      return plane;
    };
    if (!strokes && !mask) throw uncovered;
    yield [
      frame,
      { strokes: strokes && unpack(strokes, BACKGROUND), mask: mask && unpack(mask, BACKGROUND - 1) },
    ];
  }
}

/** Each mask covers the ids that occur in any of the project's masks. */
export function migrateMarks(
  frames: readonly Version1Frame[],
  size: Size,
  ids: readonly number[],
): ClipMarks {
  return marksFromPlanes(planesOf(frames, size), size, { otherwise: ids });
}
