import { dirname, relative } from 'node:path';
import type { Clip } from '../../media/clip';
import { BT2020, BT709, codePointsOf, shownTags } from '../../media/colour/tags';
import { frameTimingFlag } from '../../media/ffmpeg';
import { playbackOf } from '../playback';
import { startEncoding } from './ffmpeg';
import { ivfFrameHeader, ivfHeader } from './ivf';

export interface VideoEncoder {
  /** One frame, as its kind takes it. Resolves when ffmpeg has taken it. */
  add(pixels: Uint8Array | Uint16Array): Promise<void>;
  finish(): Promise<void>;
  /** Ends ffmpeg if it still runs. */
  stop(): Promise<void>;
}

// Players want 4:2:0, whose sides must be even. No codec is named for MP4: ffmpeg takes H.264, which reads
// -crf, or in a build without it MPEG-4, which reads -q.
export const KINDS = {
  picture: { input: 'rgb24', output: 'yuv420p', sound: 'aac', codec: '-crf 18 -q:v 2 -movflags +faststart' },
  matte: { input: 'gray16le', output: 'yuv420p', sound: 'aac', codec: '-crf 8 -q:v 1 -movflags +faststart' },
  cutout: {
    input: 'rgba64le',
    output: 'yuva444p10le',
    sound: 'pcm_s24le',
    codec: '-c:v prores_ks -profile:v 4 -qscale:v 2 -alpha_bits 16 -vendor apl0 -movflags +write_colr',
  },
} as const;

export type VideoKind = keyof typeof KINDS;

function pictureFlags(kind: VideoKind, { colourTags, pixelAspect = [1, 1], fieldOrder }: Clip): string {
  const { output, codec } = KINDS[kind];
  // A matte is no picture, and must not be shown as HDR. Players guess the colours unless told.
  const { primaries, transfer } = codePointsOf(
    { matte: undefined, picture: shownTags(colourTags), cutout: colourTags }[kind],
  );
  const matrix = primaries === BT2020 ? BT2020 : BT709;
  // Each field has its own rows of chroma.
  const [rows, fields] = fieldOrder ? [4, 1] : [2, 0];
  const filters = [
    ...(output === 'yuv420p' ? [`pad=ceil(iw/2)*2:ceil(ih/${rows})*${rows}`] : []),
    `scale=out_color_matrix=${matrix === BT2020 ? 'bt2020' : 'bt709'}:out_range=tv:flags=bicubic+accurate_rnd:interl=${fields}`,
    `format=${output}`,
    `setsar=sar=${pixelAspect.join('/')}:max=65535`,
    // Newer versions take the tags from the frames, and older ones from the options.
    `setparams=range=tv:color_primaries=${primaries}:color_trc=${transfer}:colorspace=${matrix}`,
    ...(fieldOrder ? [`setfield=${fieldOrder}`] : []),
  ];
  const tags = `-colorspace ${matrix} -color_primaries ${primaries} -color_trc ${transfer}`;
  return `-vf ${filters.join()} ${tags} ${codec}${fieldOrder ? ' -flags:v +ildct+ilme' : ''}`;
}

/** A video with the clip's times, timecode, fields, pixel shape and colour tags. `sound` is a file near it. */
export async function encodeVideo(
  path: string,
  kind: VideoKind,
  clip: Clip,
  sound?: string,
): Promise<VideoEncoder> {
  const { rate, stamps } = playbackOf(clip);
  const { input } = KINDS[kind];
  const timingFlag = stamps && (await frameTimingFlag());
  const lines = [
    stamps
      ? '-f ivf -c:v rawvideo'
      : `-f rawvideo -pix_fmt ${input} -s ${clip.width}x${clip.height} -framerate ${rate}`,
    '-i pipe:0',
    sound && `-i ${relative(dirname(path), sound)} -map 0:v -map 1:a -c:a copy`,
    clip.timecode && `-timecode ${clip.timecode}`,
    // With frames out of order, ffmpeg misjudges the length of a video whose rate varies.
    stamps && `${timingFlag} passthrough -enc_time_base:v 1:${stamps.timescale} -bf 0`,
    pictureFlags(kind, clip),
  ];
  const { send, finish, stop } = startEncoding(path, lines.join(' ').split(' ').filter(Boolean));
  let [index, latest]: [number, Uint8Array] = [0, new Uint8Array()];
  async function sendLatest(ticks?: number): Promise<void> {
    if (ticks !== undefined) await send(ivfFrameHeader(latest.length, ticks));
    await send(latest);
  }
  return {
    async add({ buffer, byteOffset, byteLength }) {
      if (stamps && index === 0) await send(ivfHeader(input, clip, stamps.timescale));
      latest = new Uint8Array(buffer, byteOffset, byteLength);
      await sendLatest(stamps?.ticks[index++]);
    },
    async finish() {
      // An old ffmpeg gives the last frame no time on screen, so a copy of it marks the end.
      if (timingFlag === '-vsync') await sendLatest(stamps!.end);
      // Some versions exit with 0 after they have failed to write the end of the file.
      await finish(/error/i);
    },
    stop,
  };
}
