import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { backbone } from './backbone.js';
import { attention, gram } from './products.js';

/** Scripts run from the project's root. This file's own place is lost when the build bundles its configuration. */
const ROOT = process.cwd();

/** Fills a folder with every model that the product runs, and a manifest of their hashes. */
export function assembleModels(folder, trained = join(ROOT, 'models')) {
  const models = { backbone: backbone(), attention: attention(), gram: gram() };
  for (const file of readdirSync(trained).filter((name) => name.endsWith('.onnx')))
    models[basename(file, '.onnx')] = readFileSync(join(trained, file));
  mkdirSync(folder, { recursive: true });
  const manifest = {};
  for (const [name, bytes] of Object.entries(models)) {
    writeFileAtomic.sync(join(folder, `${name}.onnx`), Buffer.from(bytes));
    manifest[name] = createHash('sha256').update(bytes).digest('hex');
  }
  writeFileAtomic.sync(join(folder, 'manifest.json'), JSON.stringify(manifest, null, 2));
  cpSync(join(ROOT, 'models/backbone-licence.txt'), join(folder, 'backbone-licence.txt'));
}

/**
 * Copies the native ONNX Runtime for this system alone. As a dependency it would bring 300 MB for all systems,
 * and its install script would download CUDA.
 */
function copyRuntime(folder) {
  const source = dirname(createRequire(import.meta.url).resolve('onnxruntime-node/package.json'));
  const binaries = join('bin/napi-v6', process.platform, process.arch);
  rmSync(folder, { recursive: true, force: true });
  if (!existsSync(join(source, binaries))) return;
  const filter = (path) => !/cuda|tensorrt|\.map$|\.d\.ts$/.test(basename(path));
  for (const part of ['package.json', 'dist', binaries])
    cpSync(join(source, part), join(folder, part), { recursive: true, filter });
}

/** Makes the build write out/models and out/runtime. */
export const modelsPlugin = () => ({
  name: 'models',
  writeBundle() {
    assembleModels(join(ROOT, 'out/models'));
    copyRuntime(join(ROOT, 'out/runtime'));
  },
});
