import { setFlagsFromString } from 'node:v8';

/**
 * Frames and maps pass through this thread as arrays, which V8 counts against the growth that it allows a small heap.
 * By default it then collects in full every second frame. A process's owner calls this, and never the library.
 */
export const tuneHeap = (): void => setFlagsFromString('--heap-growing-percent=300');
