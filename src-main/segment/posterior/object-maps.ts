import {
  cellCount,
  enclosing,
  padded,
  regionBounds,
  regionOver,
  relativeTo,
} from '../../evidence/image/region';
import type { Bounds, Field, Region, Size } from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { paintOf } from '../../evidence/keys/paint';
import type { FrameMarks } from '../../marks/planes';
import { openBounds } from '../../evidence/score';
import type { Grid } from '../../graph/grid';
import { filled, kernel, written } from '../../kernels/kernel';
import { normalQuantile } from '../../sampler/normal';
import { credibleBand, credibleInterval } from '../../sampler/quantile';
import type { ObjectMaps } from '../result';
import type { View } from '../settings';
import { coarsePart, probitsOf } from '../tracked/labels';
import { basisOf } from './model';

/** All that is known of one object in one frame. */
export interface ObjectPosterior {
  readonly id: number;
  readonly window: Region | null;
  /** Draws of g, from each span that covers the frame; `frame` counts from the span's first. */
  readonly sources: readonly { readonly grid: Grid; readonly frame: number; readonly draws: Float32Array }[];
  readonly detail: { readonly score: Field; readonly trust: number } | null;
  readonly paint: FrameMarks | undefined;
  readonly doubt: number;
}

export interface RenderedObject extends ObjectMaps {
  /** The credible interval of the area. */
  readonly areas: readonly [number, number];
}

/**
 * The soft label of a pixel is Phi(FIELD_GAIN f + score - COARSE_GAIN coarse part), and Phi(f) where there is no
 * score. So f stands in for most of the score's coarse part, at a discount that spares thin parts and gaps.
 */
const FIELD_GAIN = 0.4;
const COARSE_GAIN = 0.75;
/** An offset that no draw of f can outweigh. */
const PAINTED = 1e9;

/** Draws of the grid's term in this frame as (draw, vertex); a single draw of 0 if the sampler was skipped. */
function drawsOf({ sources, detail }: ObjectPosterior, window: Region): Float32Array {
  const vertices = cellCount(window);
  const coarse = detail ? coarsePart(detail.score, detail.trust, window) : new Float32Array(vertices);
  const fields = sources.map(({ grid, frame, draws }) => basisOf(grid).synthesizeFrame(draws, frame));
  const result = new Float32Array(
    Math.max(
      vertices,
      fields.reduce((sum, field) => sum + field.length, 0),
    ),
  );
  const gain = detail ? FIELD_GAIN : 1;
  let at = 0;
  for (const field of fields) {
    for (let start = 0; start < field.length; start += vertices) {
      for (let vertex = 0; vertex < vertices; vertex++)
        result[at++] = gain * field[start + vertex] - COARSE_GAIN * coarse[vertex];
    }
  }
  return result;
}

function paintBounds(paint: Int8Array, { width }: Size): Bounds[] {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let i = paint.indexOf(1); i >= 0; i = paint.indexOf(1, i + 1)) {
    const y = Math.floor(i / width);
    [left, right] = [Math.min(left, i - y * width), Math.max(right, i - y * width + 1)];
    [top, bottom] = [Math.min(top, y), y + 1];
  }
  return right > 0 ? [{ left, top, right, bottom }] : [];
}

/** Summarises one object's draws at every pixel near it. */
export function renderObject(object: ObjectPosterior, frame: Size, view: View): RenderedObject {
  const { id, detail } = object;
  const paint = object.paint && paintOf(object.paint, id, frame).data;
  const extents = [
    ...(object.window ? [detail ? openBounds(detail.score) : regionBounds(object.window)] : []),
    ...(paint ? paintBounds(paint, frame) : []),
  ];
  if (extents.length === 0) {
    const none = new Uint16Array(0);
    return {
      id,
      box: { x: 0, y: 0, width: 0, height: 0 },
      probability: none,
      lower: none,
      upper: none,
      areas: [0, 0],
    };
  }
  const pixels = regionOver(padded(extents.reduce(enclosing), 0, frame), 1);
  const { x, y, width, height } = pixels;
  const offsets = detail
    ? probitsOf(detail.score, detail.trust, pixels)
    : new Float32Array(width * height).fill(object.window ? 0 : -PAINTED);
  for (let row = 0; paint && row < height; row++) {
    for (let column = 0; column < width; column++) {
      offsets[row * width + column] += 2 * PAINTED * paint[(y + row) * frame.width + x + column];
    }
  }

  const window = object.window ?? { ...pixels, width: 1, height: 1 };
  const vertices = cellCount(window);
  const draws = drawsOf(object, window);
  const count = draws.length / vertices;
  const within = relativeTo(pixels, window);
  const shape = [
    window.width,
    window.height,
    count,
    width,
    height,
    within.x,
    within.y,
    within.stepX,
    within.stepY,
  ];
  const probability = new Uint16Array(offsets.length);
  const areas = new Int32Array(count);
  const cut = normalQuantile(view.threshold);
  kernel('meanOfDraws', draws, offsets, Float32Array.from(shape), cut, written(probability), filled(areas));

  // Phi is increasing, so the quantiles of f at the vertices give those of the soft labels.
  const [lower, upper] = credibleBand(draws, vertices, view.level).map((data) => {
    const plane = new Uint16Array(offsets.length);
    kernel('cdfOfSum', resampleField({ region: window, data }, pixels), offsets, filled(plane), plane.length);
    return plane;
  });
  const box = { x, y, width, height };
  return {
    id,
    box,
    probability,
    lower,
    upper,
    areas: credibleInterval(Float32Array.from(areas), view.level),
  };
}
