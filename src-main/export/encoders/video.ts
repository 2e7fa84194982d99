import { spawn } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { InputError } from '../../input-error';
import type { Size } from '../../geometry';
import type { Metadata } from '../../media/clip';
import { ffmpegPath } from '../../media/ffmpeg';
import { DEFAULT_FRAME_RATE } from '../writer';

export interface VideoEncoder {
  /** One frame, as its kind takes it. Resolves when ffmpeg has taken it. */
  add(pixels: Uint8Array | Uint16Array): Promise<void>;
  finish(): Promise<void>;
  /** Ends ffmpeg if it still runs. */
  stop(): Promise<void>;
}

// Players want 4:2:0, whose sides must be even. No codec is named for MP4: ffmpeg takes H.264, which reads
// -crf, or in a build without it MPEG-4, which reads -q.
const KINDS = {
  picture: { input: 'rgb24', output: 'yuv420p', codec: '-crf 18 -q:v 2 -movflags +faststart' },
  matte: { input: 'gray16le', output: 'yuv420p', codec: '-crf 8 -q:v 1 -movflags +faststart' },
  cutout: {
    input: 'rgba64le',
    output: 'yuva444p10le',
    codec: '-c:v prores_ks -profile:v 4 -qscale:v 2 -alpha_bits 16 -vendor apl0 -movflags +write_colr',
  },
};

export type VideoKind = keyof typeof KINDS;

/** The numbers of ITU-T H.273, which every ffmpeg takes. Its options and its filters spell the names differently. */
const PRIMARIES: Record<string, number> = {
  bt470m: 4,
  bt470bg: 5,
  smpte170m: 6,
  smpte240m: 7,
  film: 8,
  bt2020: 9,
  smpte428: 10,
  smpte431: 11,
  smpte432: 12,
};
const TRANSFERS: Record<string, number> = {
  bt470m: 4,
  gamma22: 4,
  bt470bg: 5,
  gamma28: 5,
  smpte170m: 6,
  smpte240m: 7,
  linear: 8,
  log100: 9,
  log316: 10,
  'iec61966-2-4': 11,
  bt1361e: 12,
  'iec61966-2-1': 13,
  'bt2020-10': 14,
  'bt2020-12': 15,
  smpte2084: 16,
  smpte428: 17,
  'arib-std-b67': 18,
};
const [BT709, BT2020] = [1, 9];

/** Characters kept of what ffmpeg complains of. */
const COMPLAINT_LENGTH = 400;

function wordsFor(kind: VideoKind, source: Size & Metadata): string[] {
  const { input, output, codec } = KINDS[kind];
  const rate = source.exactFrameRate?.join('/') ?? source.frameRate ?? DEFAULT_FRAME_RATE;
  // A matte is no picture, and must not be shown as HDR. Players guess the colours unless told.
  const tags = kind === 'matte' ? undefined : source.colourTags;
  const [primaries, transfer] = [
    PRIMARIES[tags?.primaries ?? ''] ?? BT709,
    TRANSFERS[tags?.transfer ?? ''] ?? BT709,
  ];
  const matrix = primaries === BT2020 ? BT2020 : BT709;
  const filters = [
    `scale=out_color_matrix=${matrix === BT2020 ? 'bt2020' : 'bt709'}:out_range=tv:flags=bicubic+accurate_rnd`,
    `format=${output}`,
    `setsar=sar=${(source.pixelAspect ?? [1, 1]).join('/')}:max=65535`,
    // Newer versions take the tags from the frames, and older ones from the options.
    `setparams=range=tv:color_primaries=${primaries}:color_trc=${transfer}:colorspace=${matrix}`,
  ];
  if (output === 'yuv420p') filters.unshift('pad=ceil(iw/2)*2:ceil(ih/2)*2');
  return [
    `-loglevel error -f rawvideo -pix_fmt ${input} -s ${source.width}x${source.height} -framerate ${rate} -i pipe:0`,
    `-vf ${filters.join()} -colorspace ${matrix} -color_primaries ${primaries} -color_trc ${transfer} ${codec}`,
  ].flatMap((line) => line.split(' '));
}

/** A video with the source's rate, pixel shape and colour tags. */
export function encodeVideo(path: string, kind: VideoKind, source: Size & Metadata): VideoEncoder {
  const name = basename(path);
  // ffmpeg reads a colon or a leading dash in a path as syntax, so it is not shown the user's folder.
  const child = spawn(ffmpegPath(), [...wordsFor(kind, source), name], {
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
    async add({ buffer, byteOffset, byteLength }) {
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      if (await new Promise((resolve) => child.stdin.write(bytes, resolve))) await fail();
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
