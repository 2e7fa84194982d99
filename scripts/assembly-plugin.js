import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';

const CACHE = resolve(import.meta.dirname, '../node_modules/.cache/assembly');
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--outFile', 'kernels.wasm'];

/** `@inline` on a function is not TypeScript, so sources spell it as a comment that linters can parse. */
const withDecorators = (source) => source.replace(/^\/\/ @inline$/gm, '@inline');

async function compile(entry) {
  const asc = await import('assemblyscript/asc');
  let bytes;
  const { error, stderr } = await asc.main([entry, ...FLAGS], {
    readFile: (name, base) => {
      const path = resolve(base, name);
      return existsSync(path) ? withDecorators(readFileSync(path, 'utf8')) : null;
    },
    writeFile: (_name, contents) => void (bytes = contents),
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return Buffer.from(bytes);
}

/** Makes `import bytes from './assembly/index.ts?wasm'` give that AssemblyScript module as WebAssembly. */
export function assemblyPlugin() {
  return {
    name: 'assembly',
    enforce: 'pre',
    resolveId: (id, importer) => (id.endsWith('?wasm') ? resolve(dirname(importer), id) : null),
    async load(id) {
      if (!id.endsWith('?wasm')) return null;
      const entry = id.slice(0, -'?wasm'.length);
      const hash = createHash('sha256').update(FLAGS.join() + entry);
      for (const name of readdirSync(dirname(entry))) hash.update(readFileSync(join(dirname(entry), name)));
      const cached = join(CACHE, `${hash.digest('hex')}.wasm`);
      if (!existsSync(cached)) {
        mkdirSync(CACHE, { recursive: true });
        await writeFileAtomic(cached, await compile(entry));
      }
      return `export default Buffer.from('${readFileSync(cached, 'base64')}', 'base64');`;
    },
  };
}
