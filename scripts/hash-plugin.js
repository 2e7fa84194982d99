import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const PREFIX = '\0hash:';

/** Of a file, or of the names and contents of all that a folder holds. Where it lies does not count. */
export function hashOf(path) {
  const hash = createHash('sha256');
  if (!statSync(path).isDirectory()) return hash.update(readFileSync(path)).digest('hex');
  for (const name of readdirSync(path).sort()) hash.update(`${name} ${hashOf(join(path, name))}\n`);
  return hash.digest('hex');
}

/** Makes `import hash from './path?hash'` give the hash that this file or folder has at build time. */
export function hashPlugin() {
  const suffix = '?hash';
  return {
    name: 'hash',
    enforce: 'pre',
    resolveId: (id, importer) =>
      id.endsWith(suffix) ? PREFIX + resolve(dirname(importer), id.slice(0, -suffix.length)) + suffix : null,
    load: (id) =>
      id.startsWith(PREFIX) ? `export default '${hashOf(id.slice(PREFIX.length, -suffix.length))}';` : null,
  };
}
