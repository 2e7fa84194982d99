/** Shared memory through which a long task reports its sweeps and learns that it was cancelled. */
export type Control = Int32Array;

const CANCELLED = 0;
const SWEEPS = 1;

export const createControl = (): Control => new Int32Array(new SharedArrayBuffer(8));

export const cancel = (control: Control): void => void Atomics.store(control, CANCELLED, 1);

export const sweepsDone = (control: Control): number => Atomics.load(control, SWEEPS);

export function throwIfCancelled(control: Control): void {
  if (Atomics.load(control, CANCELLED)) throw new Error('Cancelled.');
}

export function countSweep(control: Control): void {
  Atomics.add(control, SWEEPS, 1);
  throwIfCancelled(control);
}
