import { instantiate, type Instance, type KernelName } from './instance';
import { scratchInstance } from './scratch-planes';

type Data = Uint8Array | Uint16Array | Int8Array | Int32Array | Float32Array | Float64Array;

/** An array that a kernel changes. With `fresh`, it sets every element, so the old ones are not copied in. */
interface Written {
  readonly written: Data;
  readonly fresh: boolean;
}

let general: Instance | undefined;

const bytesOf = (data: Data): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

export const written = (data: Data): Written => ({ written: data, fresh: false });
export const filled = (data: Data): Written => ({ written: data, fresh: true });

type Word = number | Data | readonly Data[] | Written;

function partsOf(word: Word): readonly Data[] {
  if (typeof word === 'number') return [];
  return ArrayBuffer.isView(word) ? [word] : 'written' in word ? [word.written] : word;
}

/**
 * Calls a kernel of `assembly/` with arrays in place of its pointers. A list of arrays is laid end to end.
 * Arrays are copied in and out, which spares callers all memory management, unless they are scratch planes.
 */
export function kernel(name: KernelName, ...words: Word[]): void {
  const parts = words.map(partsOf);
  const sizes = parts.map((own) => own.reduce((sum, part) => sum + part.byteLength, 0));
  const scratch = scratchInstance(Math.max(...sizes));
  const wasm = scratch?.instance ?? (general ??= instantiate());
  wasm.reset(scratch?.floor ?? 0);
  const inPlace = parts.map((own) => scratch && own.length === 1 && own[0].buffer === wasm.memory.buffer);
  const values = words.map((word, i) => {
    if (typeof word === 'number') return word;
    if (inPlace[i]) return parts[i][0].byteOffset;
    const start = wasm.allocate(sizes[i]) >>> 0;
    if ('fresh' in word && word.fresh) return start;
    const heap = new Uint8Array(wasm.memory.buffer);
    let end = start;
    for (const part of parts[i]) {
      heap.set(bytesOf(part), end);
      end += part.byteLength;
    }
    return start;
  });
  wasm[name](...values);
  words.forEach((word, i) => {
    if (typeof word === 'number' || inPlace[i] || !('written' in word)) return;
    bytesOf(word.written).set(new Uint8Array(wasm.memory.buffer, values[i], sizes[i]));
  });
}
