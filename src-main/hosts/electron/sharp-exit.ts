import { app } from 'electron';

/**
 * At exit, sharp's WebAssembly build waits for its threads. One that is at work may be waiting for this thread, and
 * then the process never ends. The system frees all that the hook would, so it is removed first.
 */
export function skipSharpsExitHook(): void {
  app.prependListener('quit', () => {
    for (const hook of process.listeners('exit'))
      if (String(hook).includes('vips_shutdown')) process.off('exit', hook);
  });
}
