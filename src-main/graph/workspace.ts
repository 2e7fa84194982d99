import bytes from './assembly/index.ts?wasm';

type Kernels = Record<'recur' | 'project' | 'synthesize', (...words: number[]) => void>;

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

let compiled: WebAssembly.Module | undefined;

/**
 * A new instance of the kernels in `assembly/`, with zeroed arrays of the given lengths in its memory.
 * A kernel takes an array as its `byteOffset`. The memory is freed with the last reference to either.
 */
export function workspace(...lengths: number[]): { kernels: Kernels; arrays: Float32Array[] } {
  const { exports } = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(bytes)));
  const kernels = exports as Kernels & { memory: WebAssembly.Memory; firstFreeByte(): number };
  let end = kernels.firstFreeByte();
  const starts = lengths.map((length) => {
    const start = Math.ceil(end / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    end = start + length * Float32Array.BYTES_PER_ELEMENT;
    return start;
  });
  kernels.memory.grow(Math.ceil(end / PAGE_BYTES));
  return { kernels, arrays: lengths.map((n, i) => new Float32Array(kernels.memory.buffer, starts[i], n)) };
}
