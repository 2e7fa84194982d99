import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

/** A user's shell: without what npm and Vitest add to the environment, or the checkout's own programs. */
const SHELL = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_ENV|NODE_PATH)/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

/** Answers with what the command printed, and rejects if it fails. */
export async function run(cwd, [program, ...words], env = {}) {
  try {
    return (await promisify(execFile)(program, words, { cwd, env: { ...SHELL, ...env } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/** Runs a command until the test ends, and answers once it has printed an address of this scheme. */
export async function start(cwd, [program, ...words], env, scheme = 'http') {
  // In a group of its own, since npm does not pass a signal on to all that it started.
  const child = spawn(program, words, { cwd, env: { ...SHELL, ...env }, detached: true });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    await closed;
  });
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const address = new RegExp(`(${scheme}://127\\S+)\\n`).exec((output += text));
        if (address) resolve(address[1]);
      });
    }
    closed.then(() => reject(new Error(`${program} ended: ${output}`)), reject);
  });
  return { url, output: () => output };
}

export function iou(found, truth) {
  const count = (both) => found.reduce((sum, id, i) => sum + +both(id > 0, truth[i] > 0), 0);
  return count((a, b) => a && b) / count((a, b) => a || b);
}
