import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Common from 'onnxruntime-common';
import { describeError } from '../describe';
import { outFolder } from './files';
import { disableTelemetry } from './telemetry';

type Library = Pick<typeof Common, 'InferenceSession' | 'Tensor' | 'env'>;

interface Runtime {
  readonly library: Library;
  /** Why it is not the native one. */
  readonly obstacle?: string;
}

const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'It needs the latest Microsoft Visual C++ Redistributable',
  darwin: 'It needs macOS 14 or later',
};

const require = createRequire(import.meta.url);

/** From what loading each native runtime threw. */
export function obstacleIn(errors: readonly unknown[], platform = process.platform): string {
  const failure = errors.find((error) => (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND');
  if (!failure) return `this copy of Eigenmask has no native runtime for ${platform} on ${process.arch}`;
  const cause = `the native runtime does not load (${describeError(failure).split('\n')[0].trim()})`;
  return NEEDS[platform] ? `${cause}. ${NEEDS[platform]}` : cause;
}

function webAssembly(obstacle: string): Runtime {
  const library: Library = require('onnxruntime-web');
  library.env.wasm.numThreads = 1;
  return { library, obstacle };
}

async function load(): Promise<Runtime> {
  if (process.env.EIGENMASK_RUNTIME === 'wasm') return webAssembly('EIGENMASK_RUNTIME is set to wasm');
  try {
    await disableTelemetry();
  } catch (error) {
    return webAssembly(`the native runtime's telemetry could not be turned off (${describeError(error)})`);
  }
  const errors = [];
  for (const native of [join(outFolder(), 'runtime'), 'onnxruntime-node']) {
    try {
      // The package registers its back end before it loads its binary, so the binary is tried first.
      require(`${native}/bin/napi-v6/${process.platform}/${process.arch}/onnxruntime_binding.node`);
      return { library: require(native) };
    } catch (error) {
      errors.push(error);
    }
  }
  return webAssembly(obstacleIn(errors));
}

let runtime: Promise<Runtime> | undefined;

/**
 * The native ONNX Runtime that the build copied, or else one that the user installed, or else the WebAssembly
 * one. They share a registry of back ends, so a thread loads only one.
 */
export async function loadRuntime(): Promise<Library> {
  return (await (runtime ??= load())).library;
}

/** What the user should know of the runtime that this thread uses. */
export async function runtimeWarnings(): Promise<{ message: string }[]> {
  const { obstacle } = await (runtime ??= load());
  return obstacle
    ? [{ message: `The networks run in WebAssembly, two to three times slower, because ${obstacle}.` }]
    : [];
}
