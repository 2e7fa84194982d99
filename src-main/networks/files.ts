import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const REMEDY = 'To restore it, run `npm run build` in a clone of Eigenmask, or install Eigenmask again.';

/** The package's `out` folder, from a built entry, a worker's bundle or the source. */
export function outFolder(from = dirname(fileURLToPath(import.meta.url))): string {
  const isRoot = existsSync(join(from, 'package.json')) || dirname(from) === from;
  return isRoot ? join(from.replace(/\.asar$/, '.asar.unpacked'), 'out') : outFolder(dirname(from));
}

const pathOf = (file: string): string =>
  join(process.env.EIGENMASK_MODELS ?? join(outFolder(), 'models'), file);

function read(file: string): Buffer {
  try {
    return readFileSync(pathOf(file));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const fault = code === 'ENOENT' ? 'is missing' : `cannot be read (${code})`;
    throw new Error(`${pathOf(file)}: this model file ${fault}. ${REMEDY}`, { cause: error });
  }
}

const damaged = (file: string): Error => new Error(`${pathOf(file)}: this model file is damaged. ${REMEDY}`);

/** Each model's SHA-256, as the build recorded it. */
export function modelHashes(): Record<string, string> {
  const text = read('manifest.json').toString();
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw damaged('manifest.json');
  }
}

/** A model's bytes. Damaged weights would load and give wrong masks, so the hash is checked. */
export function readModel(name: string): Buffer {
  const bytes = read(`${name}.onnx`);
  if (createHash('sha256').update(bytes).digest('hex') !== modelHashes()[name]) throw damaged(`${name}.onnx`);
  return bytes;
}
