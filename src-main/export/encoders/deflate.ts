// A zlib stream of data that starts and ends with many zeros, at the cost of what lies between them.
import { promisify } from 'node:util';
import { constants, deflate, deflateRaw, deflateRawSync, type ZlibOptions } from 'node:zlib';
import { kernel, written } from '../../kernels/kernel';

/** Filtered rows are runs and noise: a search for longer matches costs time and finds little. */
const RUNS: ZlibOptions = { strategy: constants.Z_RLE, chunkSize: 32 * 1024, windowBits: 12 };
/** Blocks that end on a whole byte, and are not marked as the last, can be laid end to end. */
const OPEN_ENDED = { finishFlush: constants.Z_SYNC_FLUSH };
const [HEADER, LAST_BLOCK] = [Buffer.from('7801', 'hex'), Buffer.from('0300', 'hex')];
/** Fewer bytes are deflated sooner than they are handed to another thread. */
const SHORT = 2 ** 18;
const ADLER_MODULUS = 65521;
/** A kernel gets about so many bytes at a time, since its memory never shrinks. */
export const STRIP_BYTES = 2 ** 18;

/** Zeros are looked for in stretches of this many bytes. */
const ZEROS_UNIT = 4096;
const UNIT_OF_ZEROS = Buffer.alloc(ZEROS_UNIT);
const LONGEST_ZEROS = 2 ** 20;
/** Deflated zeros, by their length, which is a power of two. */
const zeroBlocks = new Map<number, Buffer>();

/** Deflates `before` zeros, `bytes` and `after` zeros. Zeros at the ends of `bytes` cost next to nothing either. */
export async function deflateAmongZeros(
  before: number,
  bytes: Buffer,
  after: number,
  options = RUNS,
): Promise<Buffer> {
  const isBlank = (at: number): boolean => UNIT_OF_ZEROS.compare(bytes, at, at + ZEROS_UNIT) === 0;
  let [start, end] = [0, bytes.length];
  while (end - start >= ZEROS_UNIT && isBlank(start)) start += ZEROS_UNIT;
  while (end - start >= ZEROS_UNIT && isBlank(end - ZEROS_UNIT)) end -= ZEROS_UNIT;
  const [head, kept, tail] = [before + start, bytes.subarray(start, end), after + bytes.length - end];
  if (head + tail === 0) return promisify(deflate)(bytes, options);
  const flushed = { ...options, ...OPEN_ENDED };
  const middle =
    kept.length < SHORT ? deflateRawSync(kept, flushed) : await promisify(deflateRaw)(kept, flushed);
  return Buffer.concat([HEADER, ...zeros(head), middle, ...zeros(tail), LAST_BLOCK, adler(head, kept, tail)]);
}

function zeros(count: number): Buffer[] {
  const blocks: Buffer[] = [];
  for (let length = LONGEST_ZEROS; length >= 1; length /= 2) {
    for (; count >= length; count -= length) {
      // Copied, since zlib's answer is a view of its whole output buffer.
      if (!zeroBlocks.has(length))
        zeroBlocks.set(length, Buffer.from(deflateRawSync(Buffer.alloc(length), { ...RUNS, ...OPEN_ENDED })));
      blocks.push(zeroBlocks.get(length)!);
    }
  }
  return blocks;
}

/** Adler-32, whose second sum counts each byte once for each place from there to the end. Zeros add nothing. */
function adler(before: number, bytes: Buffer, after: number): Buffer {
  let sum = 1;
  let weighted = before + bytes.length + after;
  for (let start = 0; start < bytes.length; start += STRIP_BYTES) {
    const [strip, sums] = [bytes.subarray(start, start + STRIP_BYTES), new Float64Array(2)];
    kernel('sumBytes', strip, strip.length, written(sums));
    sum += sums[0];
    const toEnd = (bytes.length + after - start) % ADLER_MODULUS;
    weighted = (weighted + sums[0] * toEnd + ADLER_MODULUS - (sums[1] % ADLER_MODULUS)) % ADLER_MODULUS;
  }
  const check = Buffer.alloc(4);
  check.writeUInt16BE(weighted % ADLER_MODULUS, 0);
  check.writeUInt16BE(sum % ADLER_MODULUS, 2);
  return check;
}
