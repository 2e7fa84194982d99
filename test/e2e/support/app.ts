import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, chromium, type ElectronApplication, type Page } from 'playwright-core';
import { hasEnded, startDisplay, startServer, stop } from './processes';
import { CHROMIUM, ELECTRON, ROOT, type Host } from './requirements';

export interface LaunchOptions {
  /** What to open, as on the command line. */
  args?: string[];
  /** Autosaves and recent projects. A fresh folder unless given; give the same one to restart an app. */
  dataFolder?: string;
  env?: Record<string, string>;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

export interface App {
  page: Page;
  /** Only in that host. */
  electron?: ElectronApplication;
  /** Of the process that holds the session. */
  pid: number;
  /** Uncaught errors in the page, and errors on its console. */
  errors: string[];
  /** What that process has printed. */
  output(): string;
  hasEnded(): boolean;
  /** Ends that process as a crash would. */
  kill(): Promise<void>;
  /** Ends everything, without any question. */
  close(): Promise<void>;
}

const HELD_APP = join(ROOT, 'test/e2e/support/held-app.cjs');

type Undo = (() => unknown)[];

async function inBrowser(options: LaunchOptions, undo: Undo) {
  const { args = [], env, viewport = { width: 1440, height: 900 }, deviceScaleFactor } = options;
  const { child, url, output } = await startServer(['serve', ...args], env);
  undo.push(() => stop(child));
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-gpu', '--disable-quic'],
  });
  undo.push(() => browser.close());
  const page = await browser.newPage({ viewport, deviceScaleFactor });
  return { child, output, page, load: () => page.goto(url) };
}

async function inElectron({ args = [], env, viewport, deviceScaleFactor = 1 }: LaunchOptions, undo: Undo) {
  const display = await startDisplay();
  undo.push(display.close);
  const electron = await _electron.launch({
    executablePath: ELECTRON,
    args: ['--disable-gpu', `--force-device-scale-factor=${deviceScaleFactor}`, HELD_APP, ...args],
    env: { ...process.env, ...display.env, ...env } as Record<string, string>,
  });
  const child = electron.process();
  undo.push(() => stop(child));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (text) => (output += text));
  await electron.evaluate('openWindow()');
  const page = await electron.firstWindow();
  if (viewport) {
    const window = await electron.browserWindow(page);
    await window.evaluate((own, { width, height }) => own.setContentSize(width, height), viewport);
  }
  return { child, electron, output: () => output, page, load: () => page.waitForURL(/^app:/) };
}

/** Starts the built app in Chromium or in Electron, with the real engine. The caller closes it. */
export async function launch(host: Host, options: LaunchOptions = {}): Promise<App> {
  const undo: Undo = [];
  const close = async () => {
    while (undo.length > 0) await undo.pop()!();
  };
  const scratch = mkdtempSync(join(tmpdir(), 'eigenmask-test-'));
  undo.push(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const env = { EIGENMASK_DATA_DIR: options.dataFolder ?? scratch, ...options.env };
  try {
    const { child, load, page, ...rest } = await (host === 'browser' ? inBrowser : inElectron)(
      { ...options, env },
      undo,
    );
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await load();
    return {
      ...rest,
      page,
      errors,
      pid: child.pid!,
      hasEnded: () => hasEnded(child),
      kill: () => stop(child, 'SIGKILL'),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
