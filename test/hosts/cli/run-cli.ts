import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { bundle } from '../../../scripts/bundle.js';

const CLI = await bundle(resolve('src-main/hosts/cli/main.ts'));
/** The colours of the clips in test/media/support.ts, with few sweeps. */
export const KEYED = [
  '--key-color',
  'ebc85a',
  '--background-color',
  '#283C64',
  '--iterations',
  '20',
  '--threads',
  '1',
];

export function startCli(words, options = {}) {
  const child = spawn(process.execPath, [CLI, ...words], options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export const runCli = (...words) => startCli(words).ended;
