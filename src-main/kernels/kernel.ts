import { instantiate, type Instance, type KernelName } from './instance';
import type { NumberArray } from './plain-data';
import { scratchInstance } from './scratch-planes';

/** An array that a kernel changes. With `fresh`, it sets every element, so the old ones are not copied in. */
class Written {
  constructor(
    readonly array: NumberArray,
    readonly fresh: boolean,
  ) {}
}

let general: Instance | undefined;

export const written = (array: NumberArray): Written => new Written(array, false);
export const filled = (array: NumberArray): Written => new Written(array, true);

type Word = number | NumberArray | Written;

const bytesOf = (array: NumberArray): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

const arrayOf = (word: NumberArray | Written): NumberArray => (word instanceof Written ? word.array : word);

function copyIn(wasm: Instance, word: NumberArray | Written): number {
  const array = arrayOf(word);
  const start = wasm.allocate(array.byteLength) >>> 0;
  if (!(word instanceof Written && word.fresh)) new Uint8Array(wasm.memory.buffer).set(bytesOf(array), start);
  return start;
}

/**
 * Calls a kernel of `assembly/` with arrays in place of its pointers. Arrays are copied in and out, which spares
 * callers all memory management, unless they are scratch planes.
 */
export function kernel(name: KernelName, ...words: Word[]): void {
  let largest = 0;
  for (const word of words)
    if (typeof word !== 'number') largest = Math.max(largest, arrayOf(word).byteLength);
  const scratch = scratchInstance(largest);
  const wasm = scratch?.instance ?? (general ??= instantiate());
  const own = scratch && wasm.memory.buffer;
  wasm.reset(scratch?.floor ?? 0);
  const values: number[] = [];
  for (const word of words) {
    if (typeof word === 'number') values.push(word);
    else values.push(arrayOf(word).buffer === own ? arrayOf(word).byteOffset : copyIn(wasm, word));
  }
  wasm[name](...values);
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word instanceof Written && word.array.buffer !== own)
      bytesOf(word.array).set(new Uint8Array(wasm.memory.buffer, values[i], word.array.byteLength));
  }
}
