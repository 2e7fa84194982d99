import { app, dialog, nativeTheme } from 'electron';
import { join } from 'node:path';
import { describeError } from '../../describe';
import { warmUpDecoding } from '../../media/stills/decode';
import type { Page } from '../../session/endpoint';
import { dataFolder, Session } from '../../session/session';
import { tuneV8 } from '../tune-v8';
import { lockDown } from './security';
import { skipSharpsExitHook } from './sharp-exit';
import { openWindow } from './window';

/** In milliseconds: the first screen is drawn before anything else is loaded. */
const WELCOME_DELAY = 100;

/** What follows the program, and the app's folder where Electron was given one. */
function pathsOnCommandLine(): string[] {
  const words = process.argv.slice(1).filter((word) => !word.startsWith('-'));
  return process.defaultApp ? words.slice(1) : words;
}

async function start(): Promise<Page> {
  app.setPath('userData', join(dataFolder(), 'electron'));
  const [session] = await Promise.all([Session.start(), lockDown()]);
  nativeTheme.themeSource = 'dark';
  // Nobody is there to answer a question, so unsaved work is left to be recovered.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => void session.end({ discard: false }).finally(() => app.exit()));
  }
  const page = await openWindow(session);
  // Opening a picture meets the same failure, and reports it.
  setTimeout(() => warmUpDecoding().catch(() => {}), WELCOME_DELAY);
  return page;
}

tuneV8();
skipSharpsExitHook();
const started = start();
started.catch((error: unknown) => {
  dialog.showErrorBox('Eigenmask could not start', describeError(error));
  app.exit(1);
});

function open(paths: readonly string[]): void {
  if (paths.length > 0) void started.then((page) => page.openRequested({ paths }));
}

// A double-clicked project comes as this event on macOS, and as an argument elsewhere.
app.on('open-file', (event, path) => {
  event.preventDefault();
  open([path]);
});
open(pathsOnCommandLine());
app.on('window-all-closed', () => app.quit());
