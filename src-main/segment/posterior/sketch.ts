import type { Field, Region } from '../../evidence/image/region';
import type { Size } from '../../geometry';
import type { Sketch } from '../result';
import type { View } from '../settings';
import type { ObjectPosterior } from './latent';
import { renderFrame } from './render';

/** About as many cells as a window shows of a frame in steps of two screen pixels. */
const SKETCH_CELLS = 140_000;

/** The same draws as `renderFrame` summarises, on a smaller frame. Paint counts only through the scores. */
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
  const shrunkField = (field: Field | null): Field | null =>
    field && { ...field, region: shrunk(field.region) };
  const small = posteriors.map((own) => ({
    ...own,
    window: own.window && shrunk(own.window),
    score: shrunkField(own.score),
    borrowed: shrunkField(own.borrowed),
    paint: { against: [] },
  }));
  return { step, ...size, ids: renderFrame(small, size, view).ids };
}
