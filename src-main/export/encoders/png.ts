// sharp cannot keep a palette's indices, and PNG libraries in JavaScript deflate on the calling thread.
// This one frames the rows and leaves the work to zlib's threads.
import { deflateSync } from 'node:zlib';
import crc32 from 'crc-32';
import { type Box, boxOfFrame } from '../../geometry';
import { kernel, written } from '../../kernels/kernel';
import { bytesOf } from '../../kernels/plain-data';
import type { Rgb } from '../../palette';
import { deflateAmongZeros, STRIP_BYTES } from './deflate';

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
  /** Where the colours are not sRGB: an ICC profile, or the numbers of ITU-T H.273. */
  readonly colour?:
    { readonly profile: Uint8Array } | { readonly primaries: number; readonly transfer: number };
}

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOUR_TYPE = { 1: 0, 2: 4, 3: 2, 4: 6, indexed: 3 };
const FILTER_UP = 2;

export async function encodePng(image: PngImage): Promise<Buffer> {
  const { width, height, channels = 1, data, palette } = image;
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header[8] = 8 * data.BYTES_PER_ELEMENT;
  header[9] = COLOUR_TYPE[palette ? 'indexed' : channels];
  return Buffer.concat([
    SIGNATURE,
    ...chunk('IHDR', header),
    ...colourChunk(image),
    ...(palette ? chunk('PLTE', Buffer.from(palette.flat())) : []),
    ...chunk('IDAT', await deflateRows(image)),
    ...chunk('IEND', Buffer.alloc(0)),
  ]);
}

function colourChunk({ colour }: PngImage): Buffer[] {
  if (!colour) return [];
  if ('profile' in colour)
    return chunk('iCCP', Buffer.concat([Buffer.from('Source\0\0'), deflateSync(colour.profile)]));
  // RGB, in full range.
  return chunk('cICP', Buffer.of(colour.primaries, colour.transfer, 0, 1));
}

/** Buffers to use again, since fresh memory costs as much as filling it. The collector may take them. */
const spares: WeakRef<Buffer>[] = [];

/** The rows above and below the box are zeros, which need neither be written nor searched. */
async function deflateRows(image: PngImage): Promise<Buffer> {
  const { width, height, channels = 1, data, box = boxOfFrame(image) } = image;
  const lineBytes = 1 + width * channels * data.BYTES_PER_ELEMENT;
  const [before, length, after] = [box.y, box.height, height - box.y - box.height].map(
    (rows) => rows * lineBytes,
  );
  const spare = spares.pop()?.deref();
  const buffer = spare && spare.length >= length ? spare : Buffer.allocUnsafeSlow(length);
  const lines = buffer.subarray(0, length).fill(0);
  writeRows(image, box, lines);
  const deflated = await deflateAmongZeros(before, lines, after);
  spares.push(new WeakRef(buffer));
  return deflated;
}

/** Each row of the box after its filter byte, big-endian. After the first, a row is given less the one above. */
function writeRows({ width, channels = 1, data, palette }: PngImage, box: Box, lines: Buffer): void {
  const pixelBytes = channels * data.BYTES_PER_ELEMENT;
  const [rowBytes, lineBytes, first] = [
    box.width * pixelBytes,
    1 + width * pixelBytes,
    1 + box.x * pixelBytes,
  ];
  const [bytes, wide] = [bytesOf(data), data.BYTES_PER_ELEMENT === 2];
  // Ids are long runs as they stand.
  const plainRows = palette ? box.height : Math.min(1, box.height);
  for (let y = 0, to = first; y < plainRows; y++, to += lineBytes) {
    bytes.copy(lines, to, y * rowBytes, (y + 1) * rowBytes);
    if (wide) lines.subarray(to, to + rowBytes).swap16();
  }
  for (let y = plainRows; y < box.height;) {
    const rows = Math.min(box.height - y, Math.ceil(STRIP_BYTES / lineBytes));
    const source = bytes.subarray((y - 1) * rowBytes, (y + rows) * rowBytes);
    const target = lines.subarray(y * lineBytes + first, (y + rows) * lineBytes);
    kernel('subtractRows', source, rowBytes, rows, Number(wide), written(target), lineBytes);
    for (const end = y + rows; y < end; y++) lines[y * lineBytes] = FILTER_UP;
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
