// A tracking step makes hundreds of short-lived planes. As ordinary arrays they would force a full garbage
// collection at every step, and be copied into every kernel. So a task takes them from the kernels' own memory.
import { instantiate, type Instance } from './instance';
import { exchangeArrays, sameKind, type NumberArray } from './plain-data';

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

let scratch: { readonly instance: Instance; readonly floor: number; readonly heap: Uint8Array } | undefined;
/** The first free byte; null outside `inScratch`. */
let top: number | null = null;

export const scratchInstance = (largestBytes: number): { instance: Instance; floor: number } | undefined =>
  top !== null && largestBytes <= LARGEST_ARRAY ? scratch : undefined;

/** Where a new plane starts; 0 if there is no room. Its slack is zero. */
function claim(bytes: number): number {
  const size = (bytes + SLACK + 63) & ~63;
  if (!scratch || top === null || top + size > END || bytes > LARGEST_ARRAY) return 0;
  scratch.heap.fill(0, top + bytes, (top += size));
  return top - size;
}

/** A plane that the caller fills. Within `inScratch` it lasts only until that returns. */
export function unsetFloats(length: number): Float32Array {
  const start = claim(4 * length);
  return start ? new Float32Array(scratch!.heap.buffer, start, length) : new Float32Array(length);
}

export function unsetWords(length: number): Uint16Array {
  const start = claim(2 * length);
  return start ? new Uint16Array(scratch!.heap.buffer, start, length) : new Uint16Array(length);
}

/** A plane of zeros, as short-lived. */
export function floats(length: number): Float32Array {
  const plane = unsetFloats(length);
  return plane.byteOffset ? plane.fill(0) : plane;
}

export function scratchCopy(array: NumberArray): NumberArray {
  const start = claim(array.byteLength);
  if (!start) return array.slice();
  const copy = sameKind(array, scratch!.heap.buffer, start);
  copy.set(array);
  return copy;
}

function enter(): void {
  if (top !== null) throw new Error('Two tasks are using scratch planes at once.');
  if (!scratch) {
    const instance = instantiate();
    instance.memory.grow(MEMORY / 2 ** 16);
    scratch = { instance, floor: END, heap: new Uint8Array(instance.memory.buffer) };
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

/** The same for work that does not wait, outside any task. The arrays of its result are copied out. */
export function inScratchNow<Result>(work: () => Result): Result {
  enter();
  try {
    return exchangeArrays(work(), (array) => array.slice());
  } finally {
    top = null;
  }
}
