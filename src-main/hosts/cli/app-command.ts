import { Command } from 'commander';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../input-error';
import { hasDisplay } from './display';
import { serveUntilStopped, type ServeOptions } from './serve-command';

/** In milliseconds. An Electron that fails this soon never showed a window: it lacks a library or a sandbox. */
const START_TIME = 10_000;
/** In milliseconds: how long its last words may take. A helper that outlives it can hold the pipe open. */
const LAST_WORDS = 500;
/** Ubuntu 24.04 denies it user namespaces, and npm cannot give its helper the rights to do without. */
const NO_SANDBOX = /FATAL.*(SUID sandbox|No usable sandbox)|Failed to move to new namespace/;
const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** The package, whose `main` is the Electron host. */
const packageFolder = (): string => join(__dirname, '../..');

/** Electron's package downloads its binary on first use. In a child process, a failure's noise stays out of sight. */
function findElectron(): Promise<string | null> {
  return new Promise((done) => {
    const child = execFile(
      process.execPath,
      ['-p', 'require("electron")'],
      { cwd: packageFolder() },
      (error, output) => {
        const path = output.trim().split('\n').at(-1)!;
        done(!error && existsSync(path) ? path : null);
      },
    );
    child.stdout?.once('data', (text: string) => {
      if (text.startsWith('Downloading')) console.log('Downloading Electron, which is needed only once...');
    });
  });
}

function sandboxRemedy(binary: string): string {
  const helper = `'${join(dirname(binary), 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
  return `For the desktop window, run once: sudo chown root ${helper} && sudo chmod 4755 ${helper}`;
}

/** Answers with why Electron would not start, or with null once its window has closed. */
async function runElectron(binary: string, paths: readonly string[]): Promise<string | null> {
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // An editor built on Electron may have left this set in its terminal.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [...flags, packageFolder(), ...paths], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env,
  });
  let sandboxed = true;
  const errors = createInterface({ input: child.stderr }).on('line', (line) => {
    sandboxed &&= !NO_SANDBOX.test(line);
    if (sandboxed) console.error(line);
  });
  const heard = once(errors, 'close');
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  const started = Date.now();
  const [code, signal] = await once(child, 'exit').catch(() => [1, null]);
  for (const stop of STOP_SIGNALS) process.off(stop, forward);
  await Promise.race([heard, setTimeout(LAST_WORDS)]);
  child.stderr.destroy();
  const stopped = child.killed || signal === 'SIGKILL' || STOP_SIGNALS.includes(signal);
  if (code !== 0 && !sandboxed) {
    console.log(sandboxRemedy(binary));
    return "This system does not allow Electron's sandbox";
  }
  if (code !== 0 && !stopped && Date.now() - started < START_TIME) return 'Electron would not start';
  process.exitCode = code ?? 1;
  return null;
}

/** Answers with why there can be no window, or with null once it has closed. */
async function showWindow(paths: readonly string[]): Promise<string | null> {
  if (!hasDisplay()) return 'There is no display';
  const binary = await findElectron();
  if (!binary) return 'Electron is not installed or could not be downloaded';
  return runElectron(binary, paths);
}

export function appCommand(): Command {
  return new Command('app')
    .description('open the desktop app, or serve it to a browser where that cannot be done')
    .argument('[source...]', 'a folder of frames, images, a stack, a video or a project')
    .option('--no-open', 'when serving, print the address without starting a browser')
    .action(async (sources: string[], options: ServeOptions) => {
      // This is the default command, so a mistyped one ends up here.
      const missing = sources.find((source) => !existsSync(source));
      if (missing)
        throw new InputError(`${missing} is not a file, a folder or a command. See eigenmask --help.`);
      const paths = sources.map((source) => resolve(source));
      const obstacle = await showWindow(paths);
      if (!obstacle) return;
      console.log(`${obstacle}, so Eigenmask is serving the browser version.`);
      await serveUntilStopped(paths, options);
    });
}
