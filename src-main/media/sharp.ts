import Module, { createRequire } from 'node:module';
import type { default as Sharp, Sharp as Pipeline, SharpInput, SharpOptions } from 'sharp';

type Loader = (request: string, ...rest: unknown[]) => unknown;

const load = (): typeof Sharp => createRequire(import.meta.url)('sharp');

/**
 * On Linux, Electron brings the system's GLib into the process, and sharp's native module binds to that one
 * instead of its own: objects leak, warnings flood and the process may crash. sharp has no switch for its
 * WebAssembly build, but falls back to it when the native package is missing, so that is hidden meanwhile.
 */
function loadWithoutNative(): typeof Sharp {
  const modules = Module as unknown as { _load: Loader };
  const usual = modules._load;
  modules._load = (request, ...rest) => {
    if (!request.startsWith('@img/sharp-linux')) return usual.call(Module, request, ...rest);
    throw Object.assign(new Error(`${request} clashes with Electron`), { code: 'MODULE_NOT_FOUND' });
  };
  try {
    return load();
  } finally {
    modules._load = usual;
  }
}

let loaded: typeof Sharp | undefined;

/** sharp, in a build that is safe in this process. Nothing else may import it. */
export function sharp(input: SharpInput, options?: SharpOptions): Pipeline {
  if (!loaded) {
    loaded = process.versions.electron && process.platform === 'linux' ? loadWithoutNative() : load();
    // Its cache holds files open and answers for them after they have changed.
    loaded.cache(false);
    // Frames are decoded side by side, which costs less than splitting each among threads.
    loaded.concurrency(1);
  }
  return loaded(input, options ?? {});
}
