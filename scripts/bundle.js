import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { rolldown } from 'rolldown';
import writeFileAtomic from 'write-file-atomic';
import { assemblyPlugin } from './assembly-plugin.js';
import { hashPlugin } from './hash-plugin.js';

const CACHE = resolve(import.meta.dirname, '../node_modules/.cache/bundles');

/** Bundles one TypeScript entry for Node, outside the product's build, and returns the bundle's path. */
export async function bundle(entry) {
  const build = await rolldown({
    input: entry,
    platform: 'node',
    checks: { pluginTimings: false },
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    plugins: [assemblyPlugin(), hashPlugin(), modulePathPlugin()],
  });
  const [{ code }] = (await build.generate({ format: 'esm', codeSplitting: false })).output;
  await build.close();
  const path = join(CACHE, `${createHash('sha256').update(code).digest('hex')}.mjs`);
  mkdirSync(CACHE, { recursive: true });
  await writeFileAtomic(path, code);
  return path;
}

/** electron-vite's `?modulePath` import of a worker, for tests and benchmarks, which run without it. */
export function modulePathPlugin() {
  const suffix = '?modulePath';
  return {
    name: 'module-path',
    enforce: 'pre',
    resolveId: (id, importer) => (id.endsWith(suffix) ? resolve(dirname(importer), id) : null),
    async load(id) {
      if (!id.endsWith(suffix)) return null;
      return `export default ${JSON.stringify(await bundle(id.slice(0, -suffix.length)))};`;
    },
  };
}
