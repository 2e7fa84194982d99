import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, chromium, type ElectronApplication, type Page } from 'playwright-core';
import { startDisplay, startServer, stop } from './processes';
import { CHROMIUM, ELECTRON, ROOT, type Host } from './requirements';

export interface LaunchOptions {
  /** What to open, as on the command line. */
  args?: string[];
  /** Autosaves and recent projects. A fresh folder unless given; give the same one to restart an app. */
  dataFolder?: string;
  env?: Record<string, string>;
  /** In a browser; Electron's window is 1440 x 900. */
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
  /** Ends that process as a crash would. */
  kill(): Promise<void>;
  /** Ends everything, without any question. */
  close(): Promise<void>;
}

/** WebGL without a GPU. */
const SOFTWARE_GL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--ignore-gpu-blocklist'];

async function inBrowser(
  { args = [], env, viewport = { width: 1440, height: 900 }, deviceScaleFactor },
  undo,
) {
  const { child, url, output } = await startServer(['serve', ...args], env);
  undo.push(() => stop(child));
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [...SOFTWARE_GL, '--disable-quic'],
  });
  undo.push(() => browser.close());
  return { child, url, output, page: await browser.newPage({ viewport, deviceScaleFactor }) };
}

async function inElectron({ args = [], env, deviceScaleFactor = 1 }, undo) {
  const display = await startDisplay();
  undo.push(display.close);
  const electron = await _electron.launch({
    executablePath: ELECTRON,
    args: [...SOFTWARE_GL, `--force-device-scale-factor=${deviceScaleFactor}`, ROOT, ...args],
    env: { ...process.env, ...display.env, ...env },
  });
  const child = electron.process();
  undo.push(() => stop(child));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return { child, electron, output: () => output, page: await electron.firstWindow() };
}

/** Starts the built app in Chromium or in Electron, with the real engine. The caller closes it. */
export async function launch(host: Host, options: LaunchOptions = {}): Promise<App> {
  const undo = [];
  const close = async () => {
    while (undo.length > 0) await undo.pop()();
  };
  const scratch = mkdtempSync(join(tmpdir(), 'eigenmask-test-'));
  undo.push(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const env = { EIGENMASK_DATA_DIR: options.dataFolder ?? scratch, ...options.env };
  try {
    const { child, url, page, ...rest } = await (host === 'browser' ? inBrowser : inElectron)(
      { ...options, env },
      undo,
    );
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await (url ? page.goto(url) : page.waitForURL('app://**'));
    return { ...rest, page, errors, pid: child.pid, kill: () => stop(child, 'SIGKILL'), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Makes Electron's native dialogs answer at once: file dialogs with `paths`, questions with `button`. */
export function answerDialogs({ electron }: App, answers: { paths?: string[]; button?: string }) {
  return electron.evaluate(({ dialog }, { paths = [], button }) => {
    const canceled = paths.length === 0;
    globalThis.questions ??= [];
    dialog.showOpenDialog = async () => ({ canceled, filePaths: paths });
    dialog.showSaveDialog = async () => ({ canceled, filePath: paths[0] });
    dialog.showMessageBox = async (_window, { message, buttons, cancelId }) => {
      globalThis.questions.push(message);
      return { response: buttons.includes(button) ? buttons.indexOf(button) : cancelId };
    };
  }, answers);
}

/** What `answerDialogs` has been asked so far. */
export const questionsAsked = ({ electron }: App) => electron.evaluate(() => globalThis.questions);

/** Clicks the native menu's item for a `MenuCommand`. */
export function chooseMenu({ electron }: App, id: string) {
  return electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);
}
