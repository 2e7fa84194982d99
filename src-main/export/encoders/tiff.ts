// A grey TIFF 6.0 stack that can be written a page at a time, which sharp cannot do. Each page is its
// directory followed by one deflated strip.
import { constants } from 'node:zlib';
import { InputError } from '../../input-error';
import { deflateAmongZeros } from './deflate';

export interface TiffStack {
  readonly width: number;
  readonly height: number;
  readonly pages: number;
  /** Goes on the first page, in ASCII. */
  readonly description: string;
  /** In the unit that the description names. */
  readonly pixelSize?: { readonly x: number; readonly y: number };
}

/** Little-endian, as typed arrays are wherever Node's builds for desktops run; the first page is at byte 8. */
export const TIFF_HEADER = Buffer.from('49492a0008000000', 'hex');

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];
const [DEFLATE, BLACK_IS_ZERO, NO_UNIT] = [8, 1, 1];
const ENTRY_BYTES = 12;
const LARGEST_OFFSET = 2 ** 32 - 1;

/**
 * The page of this index, to be written at `offset`, where the one before it ended. `samples` are whole rows from
 * `firstRow` on, and the other rows are 0.
 */
export async function encodeTiffPage(
  { width, height, pages, description, pixelSize }: TiffStack,
  index: number,
  offset: number,
  samples: Uint8Array | Uint16Array,
  firstRow = 0,
): Promise<Buffer> {
  const [before, whole] = [firstRow, height].map((rows) => rows * width * samples.BYTES_PER_ELEMENT);
  const bytes = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  const strip = await deflateAmongZeros(before, bytes, whole - before - bytes.length, {
    level: constants.Z_BEST_SPEED,
  });
  const text = Buffer.from(index === 0 ? `${description}\0` : '');
  const resolutions = Buffer.concat(pixelSize ? [perUnit(pixelSize.x), perUnit(pixelSize.y)] : []);
  const entriesAt = (valuesAt: number): number[][] => [
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 1, 8 * samples.BYTES_PER_ELEMENT],
    [259, SHORT, 1, DEFLATE],
    [262, SHORT, 1, BLACK_IS_ZERO],
    ...(text.length > 0 ? [[270, ASCII, text.length, valuesAt + resolutions.length]] : []),
    [273, LONG, 1, valuesAt + resolutions.length + text.length], // StripOffsets
    [277, SHORT, 1, 1], // SamplesPerPixel
    [278, LONG, 1, height], // RowsPerStrip
    [279, LONG, 1, strip.length], // StripByteCounts
    ...(pixelSize
      ? [
          [282, RATIONAL, 1, valuesAt],
          [283, RATIONAL, 1, valuesAt + 8],
          [296, SHORT, 1, NO_UNIT],
        ]
      : []),
  ];
  const directory = Buffer.alloc(2 + ENTRY_BYTES * entriesAt(0).length + 4);
  const length = directory.length + resolutions.length + text.length + strip.length;
  // A directory must start at an even byte.
  const end = offset + length + (length % 2);
  if (end > LARGEST_OFFSET) {
    throw new InputError('A TIFF stack holds 4 GiB, and this clip needs more. Export npy or PNG instead.');
  }
  const entries = entriesAt(offset + directory.length);
  let at = directory.writeUInt16LE(entries.length);
  for (const [tag, type, count, value] of entries) {
    at = directory.writeUInt16LE(tag, at);
    at = directory.writeUInt16LE(type, at);
    at = directory.writeUInt32LE(count, at);
    at = directory.writeUInt32LE(value, at);
  }
  directory.writeUInt32LE(index + 1 < pages ? end : 0, at);
  return Buffer.concat([directory, resolutions, text, strip], end - offset);
}

/** How many pixels of this size make one unit, as a fraction whose larger part is 10⁹. */
function perUnit(size: number): Buffer {
  const parts = size < 1 ? [1e9, 1e9 * size] : [1e9 / size, 1e9];
  return Buffer.from(Uint32Array.from(parts, (part) => Math.max(1, Math.round(part))).buffer);
}
