import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** npm runs tests and benchmarks from the package's folder. */
export const ROOT = process.cwd();
export const CLI = join(ROOT, 'out/main/cli.cjs');
export type Host = 'browser' | 'electron';

const firstThatExists = (paths: (string | undefined)[]) => paths.find((path) => path && existsSync(path));
const onPath = (...names: string[]) =>
  names.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));

export const CHROMIUM = firstThatExists([
  process.env.CHROMIUM_PATH,
  ...onPath('chromium', 'chromium-browser', 'google-chrome'),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  chromium.executablePath(),
]);

/** Where `require('electron')` would point, without the download that it starts if nothing is there. */
function findElectron() {
  const folder = join(ROOT, 'node_modules/electron');
  const name = existsSync(join(folder, 'path.txt'))
    ? readFileSync(join(folder, 'path.txt'), 'utf8')
    : 'electron';
  return firstThatExists([join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name)]);
}

export const ELECTRON = findElectron();
export const XVFB = process.platform === 'linux' ? firstThatExists(onPath('Xvfb')) : undefined;

export function whatIsMissing(host: Host) {
  if (!existsSync(CLI)) return 'the app is not built (npm run build)';
  if (host === 'browser') return CHROMIUM ? null : 'there is no Chromium on PATH or in CHROMIUM_PATH';
  if (!ELECTRON) return 'there is no Electron (npx install-electron, or set ELECTRON_OVERRIDE_DIST_PATH)';
  return process.platform === 'linux' && !XVFB && !process.env.DISPLAY
    ? 'there is no display and no Xvfb'
    : null;
}
