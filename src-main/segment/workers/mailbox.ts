// A task's arrays travel through memory that a worker shares with the pool. Posted as they are, each would be copied
// twice each way into fresh memory, which keeps both garbage collectors busy. A view of shared memory costs nothing.
import { exchangeArrays, sameKind, type NumberArray } from '../../kernels/plain-data';
import { scratchCopy } from '../../kernels/scratch-planes';

/** Only the pages in use cost anything. Arrays that do not fit are posted. */
const MAILBOX_BYTES = 48 * 2 ** 20;

export const createMailbox = (): SharedArrayBuffer => new SharedArrayBuffer(MAILBOX_BYTES);

/** Data whose arrays lie in a mailbox, before byte `end`. */
export interface Letter<T> {
  readonly data: T;
  readonly end: number;
}

const isShared = ({ buffer }: NumberArray): boolean => buffer instanceof SharedArrayBuffer;
const isMailed = (array: NumberArray): boolean =>
  isShared(array) && array.buffer.byteLength === MAILBOX_BYTES;

/** One side's part in one task. An array that the task hands back as it got it is not copied again. */
export class Exchange {
  private end = 0;
  private readonly sent = new Map<number, NumberArray>();
  private readonly received = new Map<NumberArray, NumberArray>();

  constructor(private readonly mailbox: SharedArrayBuffer) {}

  send<T>(data: T): Letter<T> {
    const mailed = exchangeArrays(data, (array) => this.received.get(array) ?? this.put(array));
    return { data: mailed, end: this.end };
  }

  receive<T>({ data, end }: Letter<T>): T {
    this.end = end;
    return exchangeArrays(data, (view) => {
      if (!isMailed(view)) return view;
      const array = this.sent.get(view.byteOffset) ?? scratchCopy(view);
      this.received.set(array, view);
      return array;
    });
  }

  private put(array: NumberArray): NumberArray {
    if (isShared(array)) return array;
    // Posting a view would post all of its buffer.
    if (array.length === 0 || this.end + array.byteLength > MAILBOX_BYTES)
      return array.byteLength < array.buffer.byteLength
        ? sameKind(array, array.buffer, array.byteOffset).slice()
        : array;
    const view = sameKind(array, this.mailbox, this.end);
    view.set(array);
    this.sent.set(this.end, array);
    this.end += (array.byteLength + 63) & ~63;
    return view;
  }
}
