import { spawn } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { InputError } from '../../input-error';
import { ffmpegPath } from '../../media/ffmpeg';

export interface VideoEncoder {
  /** One frame of 8-bit RGB. Resolves when ffmpeg has taken it. */
  add(rgb: Uint8Array): Promise<void>;
  finish(): Promise<void>;
  /** Ends ffmpeg if it still runs. */
  stop(): Promise<void>;
}

/** Characters kept of what ffmpeg complains of. */
const COMPLAINT_LENGTH = 400;

export function encodeVideo(path: string, width: number, height: number, frameRate: number): VideoEncoder {
  const name = basename(path);
  const words = [
    `-loglevel error -f rawvideo -pix_fmt rgb24 -s ${width}x${height} -framerate ${frameRate} -i pipe:0`,
    // Players want 4:2:0, whose sides must be even, and guess the colours unless told.
    '-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709 -pix_fmt yuv420p',
    '-colorspace bt709 -color_primaries bt709 -color_trc bt709',
    // No codec is named: ffmpeg takes H.264, which reads -crf, or in a build without it MPEG-4, which reads -q.
    '-crf 18 -q:v 2 -movflags +faststart',
  ].flatMap((line) => line.split(' '));
  // ffmpeg reads a colon or a leading dash in a path as syntax, so it is not shown the user's folder.
  const child = spawn(ffmpegPath(), [...words, name], {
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
    async add(rgb) {
      if (await new Promise((resolve) => child.stdin.write(rgb, resolve))) await fail();
    },
    async finish() {
      child.stdin.end();
      // Some versions exit with 0 after they have failed to write the end of the file.
      if ((await ended) !== 0 || /error/i.test(complaint)) await fail();
    },
    async stop() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
