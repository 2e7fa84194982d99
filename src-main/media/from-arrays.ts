import { z } from 'zod';
import { checked, InputError } from '../input-error';
import { LIMITS } from '../limits';
import type { Clip, Frame } from './clip';
import { numbered } from './source';

export interface ArrayLayout {
  readonly width: number;
  readonly height: number;
  /** Frames a second, for exported video. */
  readonly frameRate?: number;
}

type Pixels = Uint8Array | Uint8ClampedArray | Uint16Array;

const side = z.int().min(1).max(LIMITS.frameSide);
const layoutSchema = z.object({ width: side, height: side, frameRate: z.number().gt(0).optional() });

function copyOf(pixels: Pixels, channels: number): Frame['data'] {
  const Type = pixels.BYTES_PER_ELEMENT === 2 ? Uint16Array : Uint8Array;
  if (channels !== 4) return new Type(pixels);
  const data = new Type((3 * pixels.length) / 4);
  for (let i = 0, at = 0; i < pixels.length; i++) if (i % 4 !== 3) data[at++] = pixels[i];
  return data;
}

/**
 * A clip of frames in memory, each row by row: grey, RGB or RGBA, whose alpha is ignored. White is the type's
 * largest value. The arrays are copied, so they may be changed afterwards.
 */
export function clipFromArrays(frames: readonly Pixels[], layout: ArrayLayout): Clip {
  const { width, height, frameRate } = checked(layoutSchema, layout, 'The layout');
  if (!Array.isArray(frames) || frames.length === 0 || frames.length > LIMITS.frames)
    throw new InputError(`A clip is a list of 1 to ${LIMITS.frames} arrays, one for each frame.`);
  const channels = frames[0]?.length / (width * height);
  const copies = Array.from(frames as readonly Pixels[], (pixels, index) => {
    if (![Uint8Array, Uint8ClampedArray, Uint16Array].some((Type) => pixels instanceof Type))
      throw new InputError(`Frame ${index} is not a Uint8Array or a Uint16Array.`);
    if (![1, 3, 4].includes(channels))
      throw new InputError(
        `Frame 0 has ${pixels.length} values, not 1, 3 or 4 for each of ${width} x ${height} pixels.`,
      );
    if (pixels.length !== frames[0].length || pixels.BYTES_PER_ELEMENT !== frames[0].BYTES_PER_ELEMENT)
      throw new InputError(`Frame ${index} differs from frame 0 in its length or its type.`);
    return copyOf(pixels, channels);
  });
  return {
    path: 'arrays',
    files: [],
    stems: numbered([...copies.keys()], undefined).stems,
    width,
    height,
    frameRate,
    async read(index) {
      if (!copies[index]) throw new InputError(`There is no frame ${index}.`);
      return { width, height, channels: channels === 1 ? 1 : 3, data: copies[index] };
    },
    close: async () => undefined,
  };
}
