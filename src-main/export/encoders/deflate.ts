// A zlib stream of data that starts and ends with many zeros, at the cost of what lies between them.
import { promisify } from 'node:util';
import { constants, deflate, deflateRaw, deflateRawSync } from 'node:zlib';

/** Masks and maps are runs and noise: a search for longer matches costs time and finds little. */
const OPTIONS = { strategy: constants.Z_RLE, chunkSize: 32 * 1024, windowBits: 12 };
/** Blocks that end on a whole byte, and are not marked as the last, can be laid end to end. */
const OPEN_ENDED = { ...OPTIONS, finishFlush: constants.Z_SYNC_FLUSH };
const [HEADER, LAST_BLOCK] = [Buffer.from('7801', 'hex'), Buffer.from('0300', 'hex')];
/** Fewer bytes are deflated sooner than they are handed to another thread. */
const SHORT = 2 ** 18;
const ADLER_MODULUS = 65521;

/** Zeros are left out in multiples of this many bytes. */
export const ZEROS_UNIT = 4096;
const LONGEST_ZEROS = 2 ** 20;
/** Deflated zeros, by their length, which is a power of two. */
const zeroBlocks = new Map<number, Buffer>();

/** Deflates `before` zeros, `bytes` and `after` zeros. Both counts are multiples of `ZEROS_UNIT`. */
export async function deflateAmongZeros(before: number, bytes: Buffer, after: number): Promise<Buffer> {
  if (before + after === 0) return promisify(deflate)(bytes, OPTIONS);
  const middle =
    bytes.length < SHORT ? deflateRawSync(bytes, OPEN_ENDED) : await promisify(deflateRaw)(bytes, OPEN_ENDED);
  return Buffer.concat([
    HEADER,
    ...zeros(before),
    middle,
    ...zeros(after),
    LAST_BLOCK,
    adler(before, bytes, after),
  ]);
}

function zeros(count: number): Buffer[] {
  const blocks: Buffer[] = [];
  for (let length = LONGEST_ZEROS; length >= ZEROS_UNIT; length /= 2) {
    for (; count >= length; count -= length) {
      // Copied, since zlib's answer is a view of its whole output buffer.
      if (!zeroBlocks.has(length))
        zeroBlocks.set(length, Buffer.from(deflateRawSync(Buffer.alloc(length), OPEN_ENDED)));
      blocks.push(zeroBlocks.get(length)!);
    }
  }
  return blocks;
}

/** Adler-32, whose second sum counts each byte once for each place from there to the end. Zeros add nothing. */
function adler(before: number, bytes: Buffer, after: number): Buffer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 1;
  let weighted = before + bytes.length + after;
  for (let start = 0; start < bytes.length; start += ZEROS_UNIT) {
    const end = Math.min(bytes.length, start + ZEROS_UNIT);
    let own = 0,
      moment = 0,
      i = start;
    for (; i + 4 <= end; i += 4) {
      const word = view.getInt32(i, true);
      if (word === 0) continue;
      const second = (word >> 8) & 255,
        third = (word >> 16) & 255,
        fourth = word >>> 24;
      const four = (word & 255) + second + third + fourth;
      own += four;
      moment += (i - start) * four + second + 2 * third + 3 * fourth;
    }
    for (; i < end; i++) {
      own += bytes[i];
      moment += (i - start) * bytes[i];
    }
    sum += own;
    weighted = (weighted + own * (bytes.length + after - start) - moment) % ADLER_MODULUS;
  }
  const check = Buffer.alloc(4);
  check.writeUInt16BE(weighted % ADLER_MODULUS, 0);
  check.writeUInt16BE(sum % ADLER_MODULUS, 2);
  return check;
}
