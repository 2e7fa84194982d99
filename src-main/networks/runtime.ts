import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Common from 'onnxruntime-common';
import { outFolder } from './files';

export type Runtime = Pick<typeof Common, 'InferenceSession' | 'Tensor' | 'env'>;

/**
 * The native ONNX Runtime that the build copied, or else one that the user installed, or else the WebAssembly
 * one. They share a registry of back ends, so a thread may load only one.
 */
export function loadRuntime(): Runtime {
  const require = createRequire(import.meta.url);
  const natives =
    process.env.EIGENMASK_RUNTIME === 'wasm' ? [] : [join(outFolder(), 'runtime'), 'onnxruntime-node'];
  for (const native of natives) {
    try {
      // The package registers its back end before it loads its binary, so the binary is tried first.
      require(`${native}/bin/napi-v6/${process.platform}/${process.arch}/onnxruntime_binding.node`);
      return require(native);
    } catch {
      // It was built for another system, or is not there.
    }
  }
  const runtime: Runtime = require('onnxruntime-web');
  runtime.env.wasm.numThreads = 1;
  return runtime;
}
