// Brings a checkout to where it can run: installs what is missing and builds what is out of date.
// It imports only Node's own modules, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');
const SOURCES = [
  'src-main',
  'src-renderer',
  'scripts',
  'assets',
  'models',
  'electron.vite.config.ts',
  'package.json',
  'package-lock.json',
];
/** Holds the time of the newest source at the last build. Any other build removes it with its folder. */
const STAMP = join(ROOT, 'out/main/.built');

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : null);

function isInstalled() {
  const { packages } = JSON.parse(read(join(ROOT, 'package-lock.json')));
  return Object.entries(packages).every(
    ([path, { version, optional }]) =>
      !path || optional || JSON.parse(read(join(ROOT, path, 'package.json')))?.version === version,
  );
}

/** Folders count too, so that a deleted file is a change. */
function lastChange(path) {
  const found = statSync(path, { throwIfNoEntry: false });
  const inside = found?.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(found?.ctimeMs ?? 0, ...inside);
}

/** `npm install --global GIT-URL` passes its flag down to here. Output keeps clear of `npm pack`'s. */
function npm(command) {
  // Through a shell, because on Windows npm is a batch file.
  const { status } = spawnSync(`npm ${command} --global=false`, {
    cwd: ROOT,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) {
  console.error('Installing dependencies…');
  // The dependencies' scripts run in a second step, or the install would come back here through `prepare`.
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
  npm('rebuild --silent');
}

const sources = String(Math.max(...SOURCES.map((name) => lastChange(join(ROOT, name)))));
if (read(STAMP) !== sources) {
  console.error('Building Eigenmask…');
  npm('run --silent build');
  writeFileSync(STAMP, sources);
}
