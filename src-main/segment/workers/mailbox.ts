// A task's arrays travel through memory that a worker shares with the pool. Posted as they are, each would be copied
// twice each way into fresh memory, which keeps both garbage collectors busy.
import { bytesOf, exchangeArrays, type Kind, type NumberArray } from '../../kernels/plain-data';
import { unsetArray } from '../../kernels/scratch-planes';

/** Only the pages in use cost anything. Arrays that do not fit are posted. */
const MAILBOX_BYTES = 48 * 2 ** 20;

export const createMailbox = (): SharedArrayBuffer => new SharedArrayBuffer(MAILBOX_BYTES);

/** Data in which each array in the mailbox is a bigint: its number among the arrays of the task, both ways. */
export interface Letter<T> {
  readonly data: T;
  /** Of the arrays that are new in this letter, which lie end to end. */
  readonly kinds: readonly NumberArray[typeof Symbol.toStringTag][];
  readonly lengths: readonly number[];
}

/** Puts each array in the place of its number. */
function restore(value: unknown, arrays: readonly NumberArray[]): unknown {
  if (typeof value === 'bigint') return arrays[Number(value)];
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const parts = value as Record<string | number, unknown>;
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) parts[i] = restore(parts[i], arrays);
  else for (const key in parts) if (typeof parts[key] !== 'number') parts[key] = restore(parts[key], arrays);
  return value;
}

/**
 * One side's part in one task. An array that the task hands back as it got it is not copied again. The others are copied
 * by `fill`, which on shared memory is four times as fast as `set` or `copy`.
 */
export class Exchange {
  private readonly mailbox: Buffer;
  private readonly arrays: NumberArray[] = [];
  private readonly numbers = new Map<NumberArray, number>();

  constructor(mailbox: SharedArrayBuffer) {
    this.mailbox = Buffer.from(mailbox);
  }

  send<T>(given: T): Letter<T> {
    const [kinds, lengths]: [Letter<T>['kinds'][number][], number[]] = [[], []];
    let end = 0;
    const data = exchangeArrays(given, (array) => {
      const known = this.numbers.get(array);
      if (known !== undefined) return BigInt(known);
      if (array.buffer instanceof SharedArrayBuffer) return array;
      // By its tag, since the constructor of a Buffer is not for use.
      const kind = array[Symbol.toStringTag];
      // Posting a view would post all of its buffer.
      if (end + array.byteLength > MAILBOX_BYTES)
        return array.byteLength < array.buffer.byteLength
          ? new (globalThis[kind] as Kind)(array.buffer, array.byteOffset, array.length).slice()
          : array;
      this.mailbox.fill(bytesOf(array), end, (end += array.byteLength));
      kinds.push(kind);
      lengths.push(array.length);
      return BigInt(this.arrays.push(array) - 1);
    });
    return { data, kinds, lengths };
  }

  receive<T>({ data, kinds, lengths }: Letter<T>): T {
    let end = 0;
    kinds.forEach((kind, k) => {
      const array = unsetArray(globalThis[kind] as Kind, lengths[k]);
      bytesOf(array).fill(new Uint8Array(this.mailbox.buffer, end, array.byteLength));
      end += array.byteLength;
      this.numbers.set(array, this.arrays.push(array) - 1);
    });
    return restore(data, this.arrays) as T;
  }
}
