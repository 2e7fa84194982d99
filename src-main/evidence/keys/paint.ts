import { resample } from '../image/resample';
import { frameBounds, regionOver, type Region, type Size } from '../image/region';
import { UNMARKED, type FrameMarks } from '../../marks/planes';

/** What one frame's marks say about one object, at full size: 1 where it is, -1 where it is not, else 0. */
export interface Paint extends Size {
  readonly data: Int8Array;
}

export function paintOf({ strokes, mask }: FrameMarks, id: number, { width, height }: Size): Paint {
  const data = new Int8Array(width * height);
  if (mask) for (let i = 0; i < data.length; i++) data[i] = mask[i] === id ? 1 : -1;
  if (strokes)
    for (let i = 0; i < data.length; i++) if (strokes[i] !== UNMARKED) data[i] = strokes[i] === id ? 1 : -1;
  return { width, height, data };
}

/** The share of each cell that has paint of this sign. */
export function coverage(paint: Paint, sign: 1 | -1, region: Region): Float32Array {
  const data = new Uint8Array(paint.data.length);
  for (let i = 0; i < data.length; i++) data[i] = paint.data[i] === sign ? 1 : 0;
  return resample({ ...paint, channels: 1, data }, region)[0];
}

/** Cells that are known to be the object, and cells that are known not to be. */
export interface Seeds {
  readonly object: Uint8Array;
  readonly background: Uint8Array;
}

export function seedsOf(paint: Paint, region: Region): Seeds {
  const [object, background] = [coverage(paint, 1, region), coverage(paint, -1, region)];
  const winners = (own: Float32Array, other: Float32Array): Uint8Array => {
    // Relative to the fullest cell, so that a hairline in a large frame still seeds.
    const enough = 0.4 * own.reduce((most, share) => Math.max(most, share), 0);
    const mask = new Uint8Array(own.length);
    for (let i = 0; i < own.length; i++) mask[i] = own[i] > enough && own[i] > other[i] ? 1 : 0;
    return mask;
  };
  return { object: winners(object, background), background: winners(background, object) };
}

const OVERVIEW_CELLS = 30_000;

/** The whole frame, coarsely: where an object is looked for before its extent is known. */
export const overviewOf = (frame: Size): Region => regionOver(frameBounds(frame), 1, OVERVIEW_CELLS);
