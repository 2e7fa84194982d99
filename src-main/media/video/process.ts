import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { ffmpegPath } from '../ffmpeg';

/** What ffmpeg's showinfo filter says of a frame. */
export interface Shown {
  /** In ticks of the stream; NaN if it has none. */
  readonly pts: number;
  readonly seconds: number;
  readonly checksum: string;
  readonly isKey: boolean;
  readonly width: number;
  readonly height: number;
  readonly pixelFormat: string;
}

export interface Listeners {
  onFrame(frame: Shown): void;
  onLine?(line: string): void;
}

export interface Decoding {
  readonly pixels: Readable;
  /** The exit code, once everything has been logged. Null if it was stopped. */
  readonly ended: Promise<number | null>;
  stop(): void;
}

/** Containers of a plain video. Playlists and scripts, which make ffmpeg open other files, are left out. */
const CONTAINERS = 'mov,matroska,avi,mpeg,mpegts,mpegvideo,asf,flv,ogg,mxf,h264,hevc,m4v,ivf,dv,nut,apng';
const SHOWN = / pts: *(\S+) .* fmt:(\S+) .* s:(\d+)x(\d+) .* iskey:(\d)/;

const running = new Set<ChildProcessByStdio<null, Readable, Readable>>();
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** ffmpeg 5.1 renamed the option that stops it from dropping and repeating frames. */
const passthroughs = new Map<string, Promise<string[]>>();

function findPassthrough(program: string): Promise<string[]> {
  return new Promise((resolve) => {
    const child = spawn(program, ['-hide_banner', '-h', 'long'], {
      stdio: ['ignore', 'pipe', 'ignore'],
      windowsHide: true,
    });
    let help = '';
    child.stdout.on('data', (text: Buffer) => (help += text));
    child.on('error', () => undefined);
    child.on('close', () => resolve([help.includes('-fps_mode') ? '-fps_mode' : '-vsync', 'passthrough']));
  });
}

export interface Request {
  readonly path: string;
  /** Among the video streams that are not cover art. */
  readonly stream: number;
  /** With a showinfo among them. */
  readonly filters: string;
  /** Start at a key frame at or before this time. */
  readonly seconds?: number;
  readonly frames?: number;
  /** Without one, no pixels are sent. */
  readonly pixelFormat?: string;
}

/** Starts ffmpeg on a video. Each stored frame comes out once, upright, with its own time stamp. */
export async function startDecoding(request: Request, { onFrame, onLine }: Listeners): Promise<Decoding> {
  const { path, stream, filters, seconds, frames, pixelFormat } = request;
  const program = ffmpegPath();
  if (!passthroughs.has(program)) passthroughs.set(program, findPassthrough(program));
  const flags = [
    ['-hide_banner', '-nostdin', '-nostats', '-loglevel', 'repeat+level+info', '-copyts'],
    ['-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS],
    seconds === undefined ? [] : ['-seek_timestamp', '1', '-noaccurate_seek', '-ss', seconds.toFixed(6)],
    ['-i', `file:${path}`, '-map', `0:V:${stream}`, '-vf', filters],
    await passthroughs.get(program)!,
    frames === undefined ? [] : ['-frames:v', String(frames)],
    pixelFormat ? ['-pix_fmt', pixelFormat, '-f', 'rawvideo', '-'] : ['-f', 'null', '-'],
  ];
  const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1', FFREPORT: undefined };
  const child = spawn(program, flags.flat(), { stdio: ['ignore', 'pipe', 'pipe'], env, windowsHide: true });
  running.add(child);
  child.on('error', (error) => onLine?.(`[fatal] ffmpeg would not start: ${error.message}`));
  // The log's own times have only six digits.
  let tick = NaN;
  // A frame's line is logged in pieces, between which a decoder's thread may log a line of its own.
  let head: string[] = [];
  createInterface({ input: child.stderr }).on('line', (line) => {
    const [, over, under] = /config in time_base: (\d+)\/(\d+)/.exec(line) ?? [];
    if (under) tick = Number(over) / Number(under);
    head = SHOWN.exec(line) ?? head;
    const checksum = /\bchecksum:([0-9A-F]{8}) plane_checksum/.exec(line)?.[1];
    if (!checksum) return onLine?.(line);
    const [, pts, format, width, height, key] = head;
    const size = { width: Number(width), height: Number(height) };
    onFrame({
      ...size,
      pts: Number(pts),
      seconds: Number(pts) * tick,
      pixelFormat: format,
      isKey: key === '1',
      checksum,
    });
  });
  return {
    pixels: child.stdout,
    ended: new Promise((resolve) => child.on('close', (code) => (running.delete(child), resolve(code)))),
    stop() {
      child.kill('SIGKILL');
      child.stdout.destroy();
    },
  };
}
