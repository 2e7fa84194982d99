// A tracking step makes hundreds of short-lived planes. As ordinary arrays they would force a full garbage
// collection at every step, and be copied into every kernel. So a task takes them from the kernels' own memory.
import { instantiate, type Instance } from './instance';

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

let instance: Instance | undefined;
/** The first free byte; null outside `withScratchPlanes`. */
let top: number | null = null;

export const scratchInstance = (largestBytes: number): { instance: Instance; floor: number } | null =>
  instance && top !== null && largestBytes <= LARGEST_ARRAY ? { instance, floor: END } : null;

/** A plane of zeros. Within `withScratchPlanes` it lasts only until that returns, unless it is in the result. */
export function floats(length: number): Float32Array {
  const bytes = (4 * length + SLACK + 63) & ~63;
  if (!instance || top === null || top + bytes > END || 4 * length > LARGEST_ARRAY)
    return new Float32Array(length);
  top += bytes;
  return new Float32Array(instance.memory.buffer, top - bytes, bytes / 4).fill(0).subarray(0, length);
}

/** Plain data with its scratch planes copied. What it holds twice stays shared. */
function detached(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!copies.has(value)) {
    const inner = (part: unknown): unknown => detached(part, copies);
    if (ArrayBuffer.isView(value))
      copies.set(value, value.buffer === instance?.memory.buffer ? (value as Float32Array).slice() : value);
    else if (Array.isArray(value)) copies.set(value, value.map(inner));
    else
      copies.set(value, Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inner(part)])));
  }
  return copies.get(value);
}

/** Makes a task, whose result is plain data, use scratch planes. A thread must run one such task at a time. */
export const withScratchPlanes =
  <Input extends unknown[], Result>(task: (...input: Input) => Result | Promise<Result>) =>
  async (...input: Input): Promise<Result> => {
    if (top !== null) throw new Error('Two tasks are using scratch planes at once.');
    if (!instance) (instance = instantiate()).memory.grow(MEMORY / 2 ** 16);
    top = START;
    try {
      return detached(await task(...input), new Map()) as Result;
    } finally {
      top = null;
    }
  };
