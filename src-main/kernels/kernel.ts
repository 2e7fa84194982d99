import { instantiate, type Instance, type KernelName } from './instance';
import { bytesOf, type NumberArray } from './plain-data';
import { scratchMemory } from './scratch-planes';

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

const arrayOf = (word: NumberArray | Written): NumberArray => (word instanceof Written ? word.array : word);

function copyIn(wasm: Instance, word: NumberArray | Written): number {
  const array = arrayOf(word);
  const start = wasm.allocate(array.byteLength) >>> 0;
  if (!(word instanceof Written && word.fresh)) new Uint8Array(wasm.memory.buffer).set(bytesOf(array), start);
  return start;
}

/** The words with each scratch plane as its address; null if there is any other array. */
function addressesIn(heap: ArrayBufferLike, words: readonly Word[]): number[] | null {
  const values: number[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (typeof word === 'number') values.push(word);
    else {
      const array = arrayOf(word);
      if (array.buffer !== heap) return null;
      values.push(array.byteOffset);
    }
  }
  return values;
}

function withCopies(name: KernelName, words: readonly Word[]): number {
  let largest = 0;
  for (const word of words)
    if (typeof word !== 'number') largest = Math.max(largest, arrayOf(word).byteLength);
  const scratch = scratchMemory(largest);
  const wasm = scratch?.instance ?? (general ??= instantiate());
  wasm.reset(scratch?.floor ?? 0);
  const values: number[] = [];
  for (const word of words) {
    if (typeof word === 'number') values.push(word);
    else
      values.push(arrayOf(word).buffer === scratch?.buffer ? arrayOf(word).byteOffset : copyIn(wasm, word));
  }
  const result = wasm[name](...values);
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word instanceof Written && word.array.buffer !== scratch?.buffer)
      bytesOf(word.array).set(new Uint8Array(wasm.memory.buffer, values[i], word.array.byteLength));
  }
  return result;
}

/**
 * Calls a kernel of `assembly/` with arrays in place of its pointers, and gives the number that it returns, if any. Arrays
 * are copied in and out, which spares callers all memory management, unless they are scratch planes.
 */
export function kernel(name: KernelName, ...words: Word[]): number {
  const scratch = scratchMemory(0);
  const values = scratch && addressesIn(scratch.buffer, words);
  if (!values) return withCopies(name, words);
  scratch.instance.reset(scratch.floor);
  return scratch.instance[name](...values);
}
