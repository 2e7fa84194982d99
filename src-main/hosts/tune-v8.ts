import { setFlagsFromString } from 'node:v8';

/** These hold for the whole process, so its owner calls this, and never the library. */
export function tuneV8(): void {
  // Frames and maps pass through the main thread as arrays, which count against the growth that a small heap is
  // allowed. By default it would be collected in full every second frame.
  setFlagsFromString('--heap-growing-percent=300');
  // Each thread optimises the engine's code anew. Most of that time goes on inlining, which gains little around kernels.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  // For the same reason, code must be nine times as hot as usual to be worth it. Later versions of V8 lack the flag.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=600000');
}
