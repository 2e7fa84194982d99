import { spawn, type ChildProcess } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { ffmpegPath, frameTimingFlag } from '../ffmpeg';
import { logReader, type LogListeners } from './log';

export interface VideoStream {
  readonly path: string;
  /** Among the video streams that are not cover art. */
  readonly stream: number;
  /** In place of ffmpeg's own choice. */
  readonly decoder?: string;
}

export interface FfmpegRun {
  readonly output: Readable;
  /** Once everything has been logged: nothing if it went well or was stopped, else what became of ffmpeg. */
  readonly ended: Promise<string | undefined>;
  stop(): void;
  /** Lets whatever a person is waiting for go first. */
  yieldProcessor(): void;
}

/** Containers of a plain video. Playlists and scripts, which make ffmpeg open other files, are left out. */
const CONTAINERS =
  'mov,matroska,avi,mpeg,mpegts,mpegvideo,asf,flv,ogg,mxf,h264,hevc,m4v,ivf,dv,nut,apng,yuv4mpegpipe';

export const inputFlags = (path: string): string[] => [
  ...['-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS],
  ...['-i', `file:${path}`],
];

const running = new Set<ChildProcess>();
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** Starts ffmpeg on a video stream, with the time stamps that it has. */
export function startFfmpeg(
  { path, stream, decoder }: VideoStream,
  { input = [], output }: { input?: readonly string[]; output: readonly string[] },
  onLine: (line: string) => void,
): FfmpegRun {
  const program = ffmpegPath();
  const flags = [
    ['-hide_banner', '-nostdin', '-nostats', '-loglevel', 'repeat+level+info', '-copyts'],
    // Faults are judged from the log, so their number must not decide the exit code.
    ['-max_error_rate', '1'],
    [...input, ...(decoder ? ['-c:v', decoder] : []), ...inputFlags(path)],
    ['-map', `0:V:${stream}`, '-map_metadata', '-1', '-map_chapters', '-1', ...output, '-'],
  ];
  const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1', FFREPORT: undefined };
  const child = spawn(program, flags.flat(), { stdio: ['ignore', 'pipe', 'pipe'], env, windowsHide: true });
  running.add(child);
  let failure: string | undefined;
  child.on('error', (error) => (failure = `${program} would not start: ${error.message}`));
  createInterface({ input: child.stderr }).on('line', onLine);
  return {
    output: child.stdout,
    ended: new Promise((resolve) =>
      child.on('close', (code, signal) => {
        running.delete(child);
        if (code !== 0 && !child.killed)
          failure ??= signal ? `${program} crashed with ${signal}` : 'ffmpeg stopped';
        resolve(failure);
      }),
    ),
    stop() {
      child.kill('SIGKILL');
      child.stdout.destroy();
    },
    yieldProcessor() {
      try {
        if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
      } catch {
        // It has ended, or is lower already.
      }
    },
  };
}

export interface DecodeOptions {
  /** With a showinfo among them. */
  readonly filters: string;
  /** Start at a key frame at or before this time. */
  readonly seconds?: number;
  readonly frames?: number;
  /** Without one, no pixels are sent. */
  readonly pixelFormat?: string;
}

/** Each stored frame comes out once, upright. */
export async function startDecoding(
  video: VideoStream,
  options: DecodeOptions,
  listeners: LogListeners,
): Promise<FfmpegRun> {
  const { filters, seconds, frames, pixelFormat } = options;
  const input =
    seconds === undefined ? [] : ['-seek_timestamp', '1', '-noaccurate_seek', '-ss', seconds.toFixed(6)];
  const output = [
    ['-vf', filters],
    [await frameTimingFlag(), 'passthrough'],
    frames === undefined ? [] : ['-frames:v', String(frames)],
    pixelFormat ? ['-pix_fmt', pixelFormat, '-f', 'rawvideo'] : ['-f', 'null'],
  ].flat();
  return startFfmpeg(video, { input, output }, logReader(listeners));
}

/** Waits for the end of a run, which the signal cuts short. */
export async function finished(run: FfmpegRun, signal: AbortSignal): Promise<string | undefined> {
  run.output.resume();
  if (signal.aborted) run.stop();
  signal.addEventListener('abort', run.stop);
  const failure = await run.ended;
  signal.removeEventListener('abort', run.stop);
  signal.throwIfAborted();
  return failure;
}
