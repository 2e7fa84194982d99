import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { CLI, XVFB } from './requirements';

export const hasEnded = (child: ChildProcess) => child.exitCode !== null || child.signalCode !== null;

/** Resolves once the process is gone. */
export async function stop(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM') {
  if (hasEnded(child)) return;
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
export async function startServer(args: string[], env?: NodeJS.ProcessEnv) {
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
