// From a TIFF's decompressed rows to numbers.
import type { Samples } from '../clip';
import { samplesOf } from '../source';
import { UnreadError } from '../unread';

export interface Coding {
  readonly bits: number;
  readonly format: 'unsigned' | 'signed' | 'float';
  readonly predictor: 'none' | 'horizontal' | 'float';
  readonly littleEndian: boolean;
  /** Samples in a row, and in a pixel. */
  readonly perRow: number;
  readonly perPixel: number;
}

export const rowBytesOf = ({ bits, perRow }: Coding): number => Math.ceil((perRow * bits) / 8);

/** 10, 12 or 14 bits a sample, high bit first. Each row starts on a byte. */
function unpack(bytes: Buffer, coding: Coding): Uint16Array {
  const { bits, perRow } = coding;
  const rowBytes = rowBytesOf(coding);
  const values = new Uint16Array((bytes.length / rowBytes) * perRow);
  for (let row = 0, i = 0; i < values.length; row += rowBytes) {
    for (let bit = 0; bit < perRow * bits; bit += bits) {
      const at = row + (bit >> 3);
      const three = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      values[i++] = (three >> (24 - bits - (bit & 7))) & ((1 << bits) - 1);
    }
  }
  return values;
}

/** Undoes differencing along each row. The array's type wraps as the writer's did. */
function accumulate(values: Uint8Array | Uint16Array | Uint32Array, perRow: number, perPixel: number): void {
  for (let row = 0; row < values.length; row += perRow) {
    for (let i = row + perPixel; i < row + perRow; i++) values[i] += values[i - perPixel];
  }
}

/** The floating-point predictor stores a row's high bytes first, then its next bytes, and so on, differenced. */
function regroup(bytes: Buffer, { bits, perRow, perPixel }: Coding): Buffer {
  const size = bits / 8;
  accumulate(bytes, perRow * size, perPixel);
  const grouped = Buffer.allocUnsafeSlow(bytes.length);
  for (let row = 0; row < bytes.length; row += perRow * size) {
    for (let byte = 0; byte < size; byte++) {
      const [from, to] = [row + byte * perRow, row + size - 1 - byte];
      for (let i = 0; i < perRow; i++) grouped[to + i * size] = bytes[from + i];
    }
  }
  return grouped;
}

function fromHalf(half: number): number {
  const [exponent, fraction] = [(half >> 10) & 31, (half & 1023) / 1024];
  if (exponent === 31) return NaN;
  return (half >> 15 ? -1 : 1) * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

const CONVERSIONS: Record<string, (bytes: Buffer) => Samples> = {
  unsigned8: (bytes) => samplesOf(bytes, Uint8Array),
  unsigned16: (bytes) => samplesOf(bytes, Uint16Array),
  unsigned32: (bytes) => new Float64Array(samplesOf(bytes, Uint32Array)),
  unsigned64: (bytes) => Float64Array.from(samplesOf(bytes, BigUint64Array), Number),
  signed8: (bytes) => new Float32Array(samplesOf(bytes, Int8Array)),
  signed16: (bytes) => new Float32Array(samplesOf(bytes, Int16Array)),
  signed32: (bytes) => new Float64Array(samplesOf(bytes, Int32Array)),
  signed64: (bytes) => Float64Array.from(samplesOf(bytes, BigInt64Array), Number),
  float16: (bytes) => new Float32Array(samplesOf(bytes, Uint16Array)).map(fromHalf),
  float32: (bytes) => samplesOf(bytes, Float32Array),
  float64: (bytes) => samplesOf(bytes, Float64Array),
};

/** May change `rows`. Every platform that runs Node and Electron is little-endian. */
export function decodeSamples(rows: Buffer, coding: Coding): Samples {
  const { bits, format, predictor, littleEndian, perRow, perPixel } = coding;
  if (format === 'unsigned' && bits < 16 && bits !== 8 && predictor === 'none') return unpack(rows, coding);
  const convert = CONVERSIONS[format + bits];
  if (!convert || (predictor === 'horizontal' && bits === 64))
    throw new UnreadError({
      name: `a picture of ${bits}-bit ${format} samples`,
      remedy: 'Save it with 8, 16 or 32 bits',
    });
  if (predictor === 'float') return convert(regroup(rows, coding));

  const bytes = Buffer.from(samplesOf(rows, Uint8Array).buffer);
  if (!littleEndian && bits > 8) bytes[`swap${bits as 16 | 32 | 64}`]();
  if (predictor === 'horizontal') {
    const Type = bits === 8 ? Uint8Array : bits === 16 ? Uint16Array : Uint32Array;
    accumulate(new Type(bytes.buffer), perRow, perPixel);
  }
  return convert(bytes);
}
