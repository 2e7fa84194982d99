import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CLI, XVFB } from './requirements';

/** A folder that goes when the running test ends. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'eigenmask-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Resolves once the process is gone. */
export async function stop(child, signal = 'SIGTERM') {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** A screen for Electron: a virtual one where Xvfb is installed, so that tests open no windows. */
export async function startDisplay() {
  if (!XVFB) return { env: {}, close: async () => {} };
  const args = ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'];
  const xvfb = spawn(XVFB, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await once(xvfb.stdout, 'data');
  return { env: { DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: '' }, close: () => stop(xvfb) };
}

/** Runs the built command line until it prints the address that it serves. */
export async function startServer(args, env) {
  const child = spawn(process.execPath, [CLI, ...args, '--no-open'], { env: { ...process.env, ...env } });
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const address = /(http:\S+)\n/.exec((output += text));
        if (address) resolve(address[1]);
      });
    }
    child.on('close', (code) => reject(new Error(`The server ended with code ${code}: ${output}`)));
  });
  return { child, url, output: () => output };
}
