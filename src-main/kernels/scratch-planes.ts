// A tracking step makes hundreds of short-lived planes. As ordinary arrays they would force a full garbage
// collection at every step, and be copied into every kernel. So a task takes them from the kernels' own memory.
import { instantiate, type Instance } from './instance';
import { exchangeArrays, type Kind, type NumberArray } from './plain-data';

const MIB = 2 ** 20;
/** Planes lie between these bytes. When those are used up, planes are ordinary arrays again. */
const [START, END] = [MIB, 64 * MIB];
/**
 * Growing the memory would detach every plane, so it is large from the start (untouched pages cost nothing), and
 * a kernel with a larger array than this runs in another.
 */
const MEMORY = 512 * MIB;
const LARGEST_ARRAY = 8 * MIB;
/** Bytes after every plane, so that a vector loop may run past its end. */
const SLACK = 64;

interface ScratchMemory {
  readonly instance: Instance;
  readonly buffer: ArrayBuffer;
  /** Where the kernels' own temporary arrays begin. */
  readonly floor: number;
  readonly words: Int32Array;
}

let scratch: ScratchMemory | undefined;
/** The first free byte; null outside `inScratch`. */
let top: number | null = null;

export const scratchMemory = (largestBytes: number): ScratchMemory | undefined =>
  top !== null && largestBytes <= LARGEST_ARRAY ? scratch : undefined;

/** Where a new plane starts; 0 if there is no room. Its slack is zero. */
function claim(bytes: number): number {
  const size = (bytes + SLACK + 63) & ~63;
  if (!scratch || top === null || top + size > END || bytes > LARGEST_ARRAY) return 0;
  const { words } = scratch;
  for (let i = (top + bytes) >> 2, end = (top += size) >> 2; i < end; i++) words[i] = 0;
  return top - size;
}

/** A plane that the caller fills. Within `inScratch` it lasts only until that returns. */
export function unsetFloats(length: number): Float32Array {
  const start = claim(4 * length);
  return start ? new Float32Array(scratch!.buffer, start, length) : new Float32Array(length);
}

export function unsetWords(length: number): Uint16Array {
  const start = claim(2 * length);
  return start ? new Uint16Array(scratch!.buffer, start, length) : new Uint16Array(length);
}

/** A plane of zeros, as short-lived. */
export function floats(length: number): Float32Array {
  const plane = unsetFloats(length);
  return plane.byteOffset ? plane.fill(0) : plane;
}

/** The planes, one after another. */
export function joined(planes: readonly Float32Array[]): Float32Array {
  const result = unsetFloats(planes.reduce((sum, { length }) => sum + length, 0));
  planes.reduce((start, plane) => (result.set(plane, start), start + plane.length), 0);
  return result;
}

/** As `unsetFloats`, for numbers of any kind. */
export function unsetArray(kind: Kind, length: number): NumberArray {
  const bytes = length * kind.BYTES_PER_ELEMENT;
  const start = claim(bytes);
  return new kind(start ? scratch!.buffer : Buffer.allocUnsafeSlow(bytes).buffer, start, length);
}

function enter(): void {
  if (top !== null) throw new Error('Two tasks are using scratch planes at once.');
  if (!scratch) {
    const instance = instantiate();
    instance.memory.grow(MEMORY / 2 ** 16);
    const { buffer } = instance.memory;
    scratch = { instance, buffer, floor: END, words: new Int32Array(buffer) };
  }
  top = START;
}

/** Runs a task with scratch planes, of which its result must hold none. A thread runs one such task at a time. */
export async function inScratch<Result>(task: () => Promise<Result>): Promise<Result> {
  enter();
  try {
    return await task();
  } finally {
    top = null;
  }
}

/** The same data, with copies of the scratch planes in it. Call it within `inScratch`. */
export const lasting = <T>(data: T): T =>
  exchangeArrays(data, (array) => (array.buffer === scratch!.buffer ? array.slice() : array));

/** `inScratch` for work that does not wait, outside any task. Its result may hold scratch planes. */
export function inScratchNow<Result>(work: () => Result): Result {
  enter();
  try {
    return lasting(work());
  } finally {
    top = null;
  }
}
