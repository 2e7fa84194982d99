import { spawn } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { InputError } from '../../input-error';
import { ffmpegPath } from '../../media/ffmpeg';

/** Characters kept of what ffmpeg complains of. */
const COMPLAINT_LENGTH = 400;

export interface Encoding {
  /** Resolves when ffmpeg has taken the bytes. */
  send(bytes: Uint8Array): Promise<void>;
  /** Waits for the file. `complaints` are those that make it a failure even if ffmpeg says that all went well. */
  finish(complaints?: RegExp): Promise<void>;
  /** Ends ffmpeg if it still runs. */
  stop(): Promise<void>;
}

/** An ffmpeg that writes `path`. Other files among its words are looked for beside that. */
export function startEncoding(path: string, words: readonly string[]): Encoding {
  const name = basename(path);
  // ffmpeg reads a colon or a leading dash in a path as syntax, so it is not shown the user's folder.
  const child = spawn(ffmpegPath(), ['-loglevel', 'error', ...words, name], {
    cwd: dirname(path),
    stdio: ['pipe', 'ignore', 'pipe'],
    windowsHide: true,
  });
  let complaint = '';
  child.stderr.on('data', (text) => (complaint = (complaint + text).slice(0, COMPLAINT_LENGTH)));
  child.on('error', (error) => (complaint = error.message));
  // A broken pipe reaches the callback of `write` too.
  child.stdin.on('error', () => {});
  const ended = new Promise<number | null>((resolve) => child.on('close', resolve));

  async function fail(): Promise<never> {
    await ended;
    throw new InputError(`ffmpeg could not write ${name}: ${complaint.trim() || 'it ended early'}`);
  }

  return {
    async send(bytes) {
      if (await new Promise((resolve) => child.stdin.write(bytes, resolve))) await fail();
    },
    async finish(complaints) {
      child.stdin.end();
      if ((await ended) !== 0 || complaints?.test(complaint)) await fail();
    },
    async stop() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
