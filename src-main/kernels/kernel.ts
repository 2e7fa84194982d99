import bytes from './assembly/index.ts?wasm';

type Data = Uint8Array | Uint16Array | Int8Array | Int32Array | Float32Array;

/** An array that a kernel changes. With `fresh`, it sets every element, so the old ones are not copied in. */
interface Written {
  readonly written: Data;
  readonly fresh: boolean;
}

type KernelName =
  | 'boxBlur'
  | 'cdfOfSum'
  | 'classify'
  | 'contrast'
  | 'drawLatents'
  | 'endsOfDraws'
  | 'geodesic'
  | 'matchPatches'
  | 'meanOfDraws'
  | 'multiply'
  | 'projectGrid'
  | 'quantize'
  | 'refineFlow'
  | 'resampleBytes'
  | 'resampleFloats'
  | 'resampleWords'
  | 'snapToEdges'
  | 'synthesizeGrid'
  | 'warp';

type Exports = Record<KernelName, (...words: number[]) => void> & {
  memory: WebAssembly.Memory;
  reset(): void;
  allocate(bytes: number): number;
};

let instance: Exports | undefined;

const bytesOf = (data: Data): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

export const written = (data: Data): Written => ({ written: data, fresh: false });
export const filled = (data: Data): Written => ({ written: data, fresh: true });

/**
 * Calls a kernel of `assembly/` with arrays in place of its pointers. A list of arrays is laid
 * end to end. Copying in and out costs a few per cent, and spares callers all memory management.
 */
export function kernel(name: KernelName, ...words: (number | Data | readonly Data[] | Written)[]): void {
  const wasm = (instance ??= new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports);
  wasm.reset();
  const values = words.map((word) => {
    if (typeof word === 'number') return word;
    const parts = 'written' in word ? [word.written] : ArrayBuffer.isView(word) ? [word] : word;
    const start = wasm.allocate(parts.reduce((sum, part) => sum + part.byteLength, 0)) >>> 0;
    if ('fresh' in word && word.fresh) return start;
    const heap = new Uint8Array(wasm.memory.buffer);
    let end = start;
    for (const part of parts) {
      heap.set(bytesOf(part), end);
      end += part.byteLength;
    }
    return start;
  });
  wasm[name](...values);
  words.forEach((word, index) => {
    if (typeof word === 'number' || !('written' in word)) return;
    bytesOf(word.written).set(new Uint8Array(wasm.memory.buffer, values[index], word.written.byteLength));
  });
}
