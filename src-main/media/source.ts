import type { Size } from '../geometry';
import { InputError } from '../input-error';
import type { Remarks } from './choices';
import type { Checked, Clip, ColourSpace, Metadata, OpenOptions, Samples } from './clip';
import { checkCount } from './faults';

/** An upright picture with its samples as stored: grey or RGB, in a mask perhaps with alpha; or channels. */
export interface Raster extends Size {
  readonly channels: number;
  readonly data: Samples;
  readonly colourSpace?: ColourSpace;
}

export interface Traits extends Size {
  readonly colour: boolean;
  /** Whether samples have more than 8 bits. */
  readonly deep: boolean;
  /** Where the channels are separate measurements, each on its own scale, rather than a colour. */
  readonly channelNames?: readonly string[];
}

/** A clip before its frames are brought to one depth and one number of channels. */
export interface FrameSource
  extends Traits, Metadata, Remarks, Pick<Clip, 'files' | 'stems' | 'omits' | 'storedAs' | 'close'> {
  readonly checked?: Promise<Omit<Checked, 'clip'> & { source: FrameSource }>;
  read(index: number): Promise<Raster>;
}

/** The indices that a range picks from `count` frames. A range may run past the end, but not start there. */
export function indicesIn(path: string, count: number, range: OpenOptions['range']): number[] {
  const { first = 0, last = Infinity } = range ?? {};
  if (first >= count) {
    throw new InputError(`${path}: the range starts at frame ${first}, but the last frame is ${count - 1}.`);
  }
  const length = Math.min(last + 1, count) - first;
  checkCount(path, length);
  return Array.from({ length }, (_, i) => first + i);
}

/** The names of frames inside a video or a stack. */
export function numbered(
  indices: readonly number[],
  range: OpenOptions['range'],
): Pick<Clip, 'stems' | 'omits'> {
  const { first = 0, last = Infinity } = range ?? {};
  return {
    stems: indices.map((index) => String(index).padStart(5, '0')),
    omits: (stem) => /^\d+$/.test(stem) && (Number(stem) < first || Number(stem) > last),
  };
}

/** Views decoded bytes as samples, copying only if they share their buffer with anything else. */
export function samplesOf<T>(bytes: Uint8Array, Type: new (buffer: ArrayBuffer) => T): T {
  const whole = bytes.buffer instanceof ArrayBuffer && bytes.byteLength === bytes.buffer.byteLength;
  return new Type((whole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer);
}

/** A new array of the same type. */
export function samplesLike<T extends Samples>(data: T, length: number): T {
  return new (data.constructor as new (length: number) => T)(length);
}
