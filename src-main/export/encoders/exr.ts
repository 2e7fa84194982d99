// A matte as a scan-line OpenEXR with ZIP compression. The packaged ffmpeg cannot write one.
import { promisify } from 'node:util';
import { constants, deflate } from 'node:zlib';
import type { Size } from '../../geometry';
import type { Matte } from '../../matte/mattes';

const MAGIC_AND_VERSION = Buffer.from('762f310102000000', 'hex');
/** In the order in which a file must list them. Each holds the matte, so a compositor finds it wherever it looks. */
const CHANNELS = ['A', 'B', 'G', 'R'];
const [HALF, ZIP, ZIP_ROWS] = [1, 3, 16];

const words = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const floats = (...values: number[]): Buffer => Buffer.from(Float32Array.from(values).buffer);
const attribute = (name: string, type: string, value: Buffer): Buffer =>
  Buffer.concat([Buffer.from(`${name}\0${type}\0`), words(value.length), value]);

/** The bits of the nearest half float to a share from 0 to 1. */
export function halfOf(share: number): number {
  const exponent = Math.max(-14, Math.floor(Math.log2(share)));
  return (exponent + 14) * 1024 + Math.round(share * 2 ** (10 - exponent));
}

function headerOf({ width, height }: Size): Buffer {
  const channels = CHANNELS.flatMap((name) => [Buffer.from(`${name}\0`), words(HALF, 0, 1, 1)]);
  const window = words(0, 0, width - 1, height - 1);
  return Buffer.concat([
    MAGIC_AND_VERSION,
    attribute('channels', 'chlist', Buffer.concat([...channels, Buffer.alloc(1)])),
    attribute('compression', 'compression', Buffer.of(ZIP)),
    attribute('dataWindow', 'box2i', window),
    attribute('displayWindow', 'box2i', window),
    attribute('lineOrder', 'lineOrder', Buffer.of(0)),
    attribute('pixelAspectRatio', 'float', floats(1)),
    attribute('screenWindowCenter', 'v2f', floats(0, 0)),
    attribute('screenWindowWidth', 'float', floats(1)),
    Buffer.alloc(1),
  ]);
}

/** Low bytes go before high bytes, and each byte is given less the one before. A block that would grow is stored. */
async function compressed(halves: Uint16Array): Promise<Buffer> {
  const bytes = new Uint8Array(2 * halves.length);
  bytes.set(halves);
  for (let i = 0; i < halves.length; i++) bytes[halves.length + i] = halves[i] >> 8;
  for (let i = bytes.length - 1; i > 0; i--) bytes[i] += 128 - bytes[i - 1];
  const deflated = await promisify(deflate)(bytes, { strategy: constants.Z_RLE });
  return deflated.length < bytes.length ? deflated : Buffer.from(halves.buffer);
}

export async function encodeExr(size: Size, { box, alpha }: Pick<Matte, 'box' | 'alpha'>): Promise<Buffer> {
  const { width, height } = size;
  const header = headerOf(size);
  const offsets = new BigUint64Array(Math.ceil(height / ZIP_ROWS));
  const blocks: Buffer[] = [];
  const blank = new Map<number, Buffer>();
  for (let top = 0, offset = header.length + offsets.byteLength; top < height; top += ZIP_ROWS) {
    const rows = Math.min(ZIP_ROWS, height - top);
    const [first, end] = [Math.max(top, box.y), Math.min(top + rows, box.y + box.height)];
    let block = first < end ? undefined : blank.get(rows);
    if (!block) {
      const halves = new Uint16Array(rows * CHANNELS.length * width);
      for (let y = first; y < end; y++) {
        const row = alpha
          .subarray((y - box.y) * box.width, (y - box.y + 1) * box.width)
          .map((share) => halfOf(share / 65535));
        for (const c of CHANNELS.keys()) halves.set(row, ((y - top) * CHANNELS.length + c) * width + box.x);
      }
      block = await compressed(halves);
      if (first >= end) blank.set(rows, block);
    }
    offsets[top / ZIP_ROWS] = BigInt(offset);
    blocks.push(words(top, block.length), block);
    offset += 8 + block.length;
  }
  return Buffer.concat([header, Buffer.from(offsets.buffer), ...blocks]);
}
