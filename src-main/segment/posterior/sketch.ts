import type { Region } from '../../evidence/image/region';
import type { Size } from '../../geometry';
import type { Sketch } from '../result';
import type { View } from '../settings';
import type { ObjectPosterior } from './latent';
import { renderFrame } from './render';

/** About as many cells as a window shows of a frame in steps of two screen pixels. */
const SKETCH_CELLS = 140_000;

/** The same posteriors as `renderFrame` summarises, on a smaller frame. Paint counts only through the scores. */
export function sketchFrame(posteriors: readonly ObjectPosterior[], frame: Size, view: View): Sketch {
  const step = Math.ceil(Math.sqrt((frame.width * frame.height) / SKETCH_CELLS));
  const size = { width: Math.ceil(frame.width / step), height: Math.ceil(frame.height / step) };
  const shrunk = (own: Region): Region => ({
    ...own,
    x: own.x / step,
    y: own.y / step,
    stepX: own.stepX / step,
    stepY: own.stepY / step,
  });
  const small = posteriors.map(({ field, ...own }) => ({
    ...own,
    field:
      field &&
      ('score' in field
        ? { score: { ...field.score, region: shrunk(field.score.region) }, spread: null }
        : { ...field, window: shrunk(field.window) }),
    paint: { against: [] },
  }));
  return { step, ...size, ids: renderFrame(small, size, view).ids };
}
