// One frame of a DPX or OpenEXR sequence.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { InputError } from '../../input-error';
import { interleave, type ChannelLayer } from '../channels';
import { ffmpegCodecs, ffmpegPath } from '../ffmpeg';
import { readHead } from '../formats';
import { upright } from '../orientation';
import type { Raster } from '../source';
import type { Use } from '../stills/decode';
import type { ImageFile } from '../stills/image-file';
import { decodeSamples } from '../tiff/samples';
import { dpxHeader, exrHeader, type FilmHeader } from './headers';

export type FilmFormat = keyof typeof NAMES;

const NAMES = { dpx: 'DPX', exr: 'OpenEXR' };
const LACKING = /not implemented|unsupported|not supported|patches welcome/i;

/** The samples in ffmpeg's output, and its name for their layout. */
function decoded(
  path: string,
  format: FilmFormat,
  header: FilmHeader,
): Promise<{ bytes: Buffer; layout: string }> {
  const { width, height, colour, deep, layer } = header;
  // Any conversion would clip OpenEXR's floats, so they come as the decoder has them.
  const wanted =
    format === 'dpx'
      ? [
          '-pix_fmt',
          [
            ['gray', 'gray16le'],
            ['rgba', 'rgba64le'],
          ][+colour][+deep],
        ]
      : [];
  const words = [
    ['-hide_banner', '-nostdin', '-nostats', '-loglevel', 'level+info', '-protocol_whitelist', 'file'],
    ['-f', 'image2', '-pattern_type', 'none', '-c:v', format, ...(layer ? ['-layer', layer] : [])],
    ['-i', `file:${path}`, ...wanted, '-f', 'rawvideo', '-'],
  ].flat();
  const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1', FFREPORT: undefined };
  const options = {
    encoding: 'buffer',
    maxBuffer: 16 * width * height + 2 ** 20,
    env,
    windowsHide: true,
  } as const;
  return new Promise((resolve, reject) =>
    execFile(ffmpegPath(), words, options, (error, bytes, stderr) => {
      const log = String(stderr);
      const [, layout] = /Video: rawvideo.*?, (\w+)/.exec(log) ?? [];
      const faults = [...log.matchAll(/\[(?:exr|dpx) @ \w+\] \[(error|warning)\] (.*)/g)];
      const lack = faults.find(([, , text]) => LACKING.test(text) && !/layer|channel/i.test(text));
      const fault = faults.find(([, level]) => level === 'error')?.[2];
      if (!error && !fault && layout && bytes.length > 0) return resolve({ bytes, layout });
      if (!lack) return reject(new Error(fault ?? 'ffmpeg cannot decode it'));
      const advice = 'Install a current ffmpeg, or save it in a plainer form';
      reject(
        new InputError(
          `${path}: the ffmpeg at hand does not read this kind of ${NAMES[format]} (${lack[2].split('. ')[0]}). ${advice}.`,
        ),
      );
    }),
  );
}

async function readFrame(path: string, format: FilmFormat, header: FilmHeader, use: Use): Promise<Raster> {
  const { width, height, colour, alpha, colourSpace, orientation = 1 } = header;
  const { bytes, layout } = await decoded(path, format, header);
  const bits = /f32/.test(layout) ? 32 : /le$/.test(layout) ? 16 : 8;
  const pixels = width * height;
  const stored = bytes.length / pixels / (bits / 8);
  if (!Number.isInteger(stored)) throw new Error('its pixels do not fit its size');
  const coding = { bits, predictor: 'none', littleEndian: true, perRow: width, perPixel: 1 } as const;
  const samples = decodeSamples(bytes, { ...coding, format: /f(16|32)/.test(layout) ? 'float' : 'unsigned' });
  // An old ffmpeg turns OpenEXR's 0 to 1 into 16 bits.
  const data =
    format === 'exr' && samples instanceof Uint16Array
      ? new Float32Array(samples).map((value) => value / 65535)
      : samples;
  // Planes come as green, blue, red and alpha.
  const layerOf = (index: number, channel: number): ChannelLayer =>
    layout.startsWith('gbr')
      ? { data, first: [2, 0, 1, 3][index] * pixels, step: 1, channel }
      : { data, first: index, step: stored, channel };
  const picture = (indices: number[]): Raster =>
    upright(interleave(header, indices.length, indices.map(layerOf)), orientation);
  const light = (): Raster => picture(colour ? [0, 1, 2] : [0]);
  if (use === 'frame') return { ...light(), colourSpace };
  // The matte is the alpha channel, unless that is the same all over.
  const matte = alpha ? picture([stored - 1]) : undefined;
  return matte?.data.some((value) => value !== matte.data[0]) ? matte : light();
}

export async function openFilmFrame(path: string, format: FilmFormat): Promise<ImageFile> {
  const parse = format === 'dpx' ? dpxHeader : exrHeader;
  // A renderer's notes can make a header long.
  const header = await readHead(path)
    .then(parse)
    .catch((error) => (error instanceof RangeError ? readFile(path).then(parse) : Promise.reject(error)));
  const { decoders, encoders } = await ffmpegCodecs();
  if (!decoders.has(format))
    throw new InputError(
      `${path}: the ffmpeg at hand has no decoder for ${NAMES[format]}. Install a full build of ffmpeg.`,
    );
  const warnings = [
    // ffmpeg 4.4 brought both the encoder and floats.
    format === 'exr' &&
      !encoders.has(format) &&
      'the ffmpeg at hand clips OpenEXR at 1. To keep brighter values, install ffmpeg 4.4 or later',
    format === 'dpx' &&
      header.colourSpace &&
      'its header says that it is logarithmic, so it is shown and cut out through the Cineon curve',
    header.layer && `its layer ${header.layer} is read`,
  ].filter((clause) => typeof clause === 'string');
  return {
    ...header,
    orientation: undefined,
    warnings,
    frames: 1,
    lossy: false,
    read: (_, use) => readFrame(path, format, header, use),
  };
}
