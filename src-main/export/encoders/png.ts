// sharp cannot keep a palette's indices, and PNG libraries in JavaScript deflate on the calling thread.
// This one frames the rows and leaves the work to zlib's threads.
import { promisify } from 'node:util';
import { constants, deflate } from 'node:zlib';
import crc32 from 'crc-32';
import type { Box } from '../../segment/result';
import type { Rgb } from '../palette';

export interface PngImage {
  readonly width: number;
  readonly height: number;
  /** Grey or indexed, grey and alpha, RGB, RGBA. 1 unless given. */
  readonly channels?: 1 | 2 | 3 | 4;
  /** Row by row, with channels interleaved. The type sets the depth. */
  readonly data: Uint8Array | Uint16Array;
  /** The part of the image that `data` covers, if not all of it. The rest is 0. */
  readonly box?: Box;
  readonly palette?: readonly Rgb[];
}

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOUR_TYPE = { 1: 0, 2: 4, 3: 2, 4: 6, indexed: 3 };
const FILTER_UP = 2;
/** Bytes that zlib may produce before it has to come back to the main thread. */
const OUTPUT_CHUNK = 256 * 1024;

export async function encodePng(image: PngImage): Promise<Buffer> {
  const { width, height, channels = 1, data, palette } = image;
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header[8] = 8 * data.BYTES_PER_ELEMENT;
  header[9] = COLOUR_TYPE[palette ? 'indexed' : channels];
  // Masks and maps are runs and noise: a search for longer matches costs time and finds little.
  const options = { strategy: constants.Z_RLE, chunkSize: OUTPUT_CHUNK };
  return Buffer.concat([
    SIGNATURE,
    ...chunk('IHDR', header),
    ...(palette ? chunk('PLTE', Buffer.from(palette.flat())) : []),
    ...chunk('IDAT', await promisify(deflate)(scanlines(image), options)),
    ...chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Each row after its filter byte, big-endian. The rows of the box are given less the row above. */
function scanlines({
  width,
  height,
  channels = 1,
  data,
  box = { x: 0, y: 0, width, height },
}: PngImage): Buffer {
  const pixelBytes = channels * data.BYTES_PER_ELEMENT;
  const stride = 1 + width * pixelBytes;
  const lines = Buffer.alloc(stride * height);
  const samples = box.width * channels;
  let above: PngImage['data'] =
    data instanceof Uint8Array ? new Uint8Array(samples) : new Uint16Array(samples);
  for (let y = 0; y < box.height; y++) {
    const start = (box.y + y) * stride;
    const row = data.subarray(y * samples, (y + 1) * samples);
    const subtract = data instanceof Uint8Array ? subtractBytes : subtractWords;
    lines[start] = FILTER_UP;
    subtract(row, above, lines, start + 1 + box.x * pixelBytes);
    above = row;
  }
  return lines;
}

function subtractBytes(row: PngImage['data'], above: PngImage['data'], lines: Buffer, at: number): void {
  for (let i = 0; i < row.length; i++) lines[at + i] = row[i] - above[i];
}

function subtractWords(row: PngImage['data'], above: PngImage['data'], lines: Buffer, at: number): void {
  for (let i = 0; i < row.length; i++, at += 2) {
    lines[at] = (row[i] >> 8) - (above[i] >> 8);
    lines[at + 1] = row[i] - above[i];
  }
}

function chunk(type: string, data: Buffer): Buffer[] {
  const head = Buffer.alloc(8);
  head.writeUInt32BE(data.length);
  head.write(type, 4);
  const check = Buffer.alloc(4);
  check.writeInt32BE(crc32.buf(data, crc32.bstr(type)));
  return [head, data, check];
}
