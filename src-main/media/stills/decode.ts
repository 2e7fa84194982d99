import type { Metadata, OutputInfo, Sharp, SharpOptions } from 'sharp';
import { withProfile } from '../colour/tags';
import { sharp } from '../sharp';
import { samplesOf, type Raster, type Traits } from '../source';

/** A mask's values must come back as stored: with their alpha, and through no colour profile. */
export type Use = 'frame' | 'mask';

/** What shows through a transparent frame. Both black and white objects stand out from it. */
const BACKDROP = '#808080';
/** Quirks of cameras and encoders that libraries warn of, though every pixel is there. */
const HARMLESS = /extraneous bytes|Invalid SOS|JFIF|Adobe|ICC|iCCP|profile|exif|tag|field|sRGB|gAMA|cHRM/i;

/** Sizes are checked against the project's own limits, with a better message. */
const OPTIONS = { limitInputPixels: false, autoOrient: true } as const;

export const headerOf = (input: string | Buffer): Promise<Metadata> =>
  sharp(input, { ...OPTIONS, failOn: 'error' }).metadata();

export function traitsOf({ autoOrient, channels, depth }: Metadata): Traits {
  return { ...autoOrient, colour: channels > 2, deep: depth !== 'uchar' };
}

/** Stops at any warning, such as that of a JPEG with a hole in it, except those known to be harmless. */
async function strictly(
  input: Buffer,
  options: SharpOptions,
  steps: (image: Sharp) => Sharp,
): Promise<Raster> {
  const attempt = (failOn: 'warning' | 'error'): Promise<{ data: Buffer; info: OutputInfo }> =>
    steps(sharp(input, { ...OPTIONS, ...options, failOn })).toBuffer({ resolveWithObject: true });
  const { data, info } = await attempt('warning').catch((error: Error) => {
    if (!HARMLESS.test(error.message)) throw error;
    return attempt('error');
  });
  const { width, height, channels } = info;
  const deep = data.length > width * height * channels;
  return { width, height, channels, data: deep ? samplesOf(data, Uint16Array) : samplesOf(data, Uint8Array) };
}

/** Without a profile, CMYK was nearly always made by the plain formula. A press profile would dull it. */
function fromPlainCmyk({ width, height, channels, data }: Raster): Raster {
  const rgb = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < rgb.length; from += channels) {
    const light = 1 - data[from + 3] / 255;
    for (let ink = 0; ink < 3; ink++) rgb[to++] = (255 - data[from + ink]) * light + 0.5;
  }
  return { width, height, channels: 3, data: rgb };
}

function isBlank({ data }: Raster): boolean {
  for (let i = 1; i < data.length; i++) if (data[i] !== data[0]) return false;
  return true;
}

export async function decode(
  input: Buffer,
  header: Metadata,
  use: Use,
  pages: SharpOptions = {},
): Promise<Raster> {
  const { colour, deep } = traitsOf(header);
  if (header.space === 'cmyk' && !header.hasProfile && !deep) {
    const inks = (image: Sharp): Sharp => image.pipelineColourspace('cmyk').toColourspace('cmyk').raw();
    return fromPlainCmyk(await strictly(input, {}, inks));
  }
  const space = deep ? (colour ? 'rgb16' : 'grey16') : colour ? 'srgb' : 'b-w';
  const read = (alpha: (image: Sharp) => Sharp): Promise<Raster> =>
    strictly(input, { ...pages, ignoreIcc: use === 'mask' || deep }, (image) =>
      alpha(image).raw({ depth: deep ? 'ushort' : 'uchar' }),
    );
  // sharp's raw output keeps one band of a grey image, which would lose its alpha.
  if (use === 'mask')
    return read((image) => image.toColourspace(header.hasAlpha ? (deep ? 'rgb16' : 'srgb') : space));
  if (header.hasAlpha && !deep) {
    const flat = await read((image) => image.flatten({ background: BACKDROP }).toColourspace(space));
    // Some programs fill an unused alpha channel with zeros.
    if (!isBlank(flat)) return flat;
    const bare = await read((image) => image.removeAlpha().toColourspace(space));
    return isBlank(bare) ? flat : bare;
  }
  return withProfile(await read((image) => image.removeAlpha().toColourspace(space)), header.icc);
}

/** Decodes a small picture, so that the first frame does not wait while sharp is loaded and compiled. */
export async function warmUpDecoding(): Promise<void> {
  const raw = { width: 16, height: 16, channels: 3 } as const;
  const jpeg = await sharp(Buffer.alloc(16 * 16 * 3), { raw })
    .jpeg()
    .toBuffer();
  await decode(jpeg, await headerOf(jpeg), 'frame');
}
