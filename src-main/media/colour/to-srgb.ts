// Frames are shown and segmented as sRGB, whatever their source holds.
import { setImmediate } from 'node:timers/promises';
import { inverse, Matrix, solve } from 'ml-matrix';
import type { Chromaticities, ColourSpace } from '../clip';
import { sharp } from '../sharp';
import { samplesOf, type Raster } from '../source';
import { onePageTiff } from '../tiff/directories';
import { HLG_DISPLAY, srgbOfLight, TO_LIGHT, toneMapped } from './curves';
import { SRGB_PRIMARIES } from './tags';

type Encoded = Exclude<ColourSpace, { profile: unknown }>;

/** Pixels converted between turns of the event loop, which also serves the window. */
const SLICE = 2 ** 18;
const TOP = 65_535;
/** BT.2100's weights of red, green and blue. */
const LUMINANCE = [0.2627, 0.678, 0.0593];

const BRADFORD = [
  [0.8951, 0.2664, -0.1614],
  [-0.7502, 1.7135, 0.0367],
  [0.0389, -0.0685, 1.0296],
];

const tables = new Map<string, Float32Array>();

/** A curve's values from 0 to 1, in `top` steps. */
function tableOf(name: string, curve: (value: number) => number, top = TOP): Float32Array {
  const key = `${name} ${top}`;
  if (!tables.has(key))
    tables.set(
      key,
      Float32Array.from({ length: top + 1 }, (_, i) => curve(i / top)),
    );
  return tables.get(key)!;
}

/** From RGB to the responses of Bradford's cones, each as a share of its response to white. */
function toCones(chromaticities: Chromaticities): Matrix {
  const xyz = [0, 2, 4, 6].map((i) => chromaticities.slice(i, i + 2)).map(([x, y]) => [x, y, 1 - x - y]);
  const primaries = new Matrix(xyz.slice(0, 3)).transpose();
  primaries.mulRowVector(solve(primaries, Matrix.columnVector(xyz[3])).to1DArray());
  const cones = new Matrix(BRADFORD).mmul(primaries);
  return cones.divColumnVector(cones.sum('row'));
}

/** HDR video is tone-mapped to 16 bits. Film's light becomes floats, which pass 1 where it is brighter than white. */
async function throughCurve(
  raster: Raster,
  { transfer, primaries = SRGB_PRIMARIES }: Encoded,
): Promise<Raster> {
  const { width, height, channels, data } = raster;
  const top = data instanceof Uint8Array ? 255 : data instanceof Uint16Array ? TOP : undefined;
  const light = top && tableOf(transfer, TO_LIGHT[transfer], top);
  const srgb = tableOf('srgb', srgbOfLight);
  const gains = transfer === 'hlg' && tableOf('gain', (y) => HLG_DISPLAY.peak * y ** (HLG_DISPLAY.gamma - 1));
  const hdr = transfer === 'hlg' || transfer === 'pq';
  const shown = new (hdr ? Uint16Array : Float32Array)(data.length);
  const [scale, rounding] = hdr ? [TOP, 0.5] : [1, 0];
  const encoded = (value: number): number =>
    rounding + scale * (value > 1 ? srgbOfLight(value) : value > 0 ? srgb[(TOP * value + 0.5) | 0] : 0);
  const m = inverse(toCones(SRGB_PRIMARIES)).mmul(toCones(primaries)).to1DArray();
  // Grey is red, green and blue at one place.
  const next = channels === 3 ? 1 : 0;
  const convert = (start: number, end: number): void => {
    for (let i = start; i < end; i += channels) {
      const r = light ? light[data[i]] : data[i];
      const g = light ? light[data[i + next]] : data[i + next];
      const b = light ? light[data[i + 2 * next]] : data[i + 2 * next];
      const red = m[0] * r + m[1] * g + m[2] * b;
      const green = m[3] * r + m[4] * g + m[5] * b;
      const blue = m[6] * r + m[7] * g + m[8] * b;
      let gain = gains ? gains[(TOP * (LUMINANCE[0] * r + LUMINANCE[1] * g + LUMINANCE[2] * b)) | 0] : 1;
      // One gain for all three keeps the hue.
      const brightest = gain * Math.max(red, green, blue);
      if (hdr && brightest > 0) gain *= toneMapped(brightest) / brightest;
      shown[i] = encoded(gain * red);
      shown[i + next] = encoded(gain * green);
      shown[i + 2 * next] = encoded(gain * blue);
    }
  };
  for (let start = 0; start < data.length; start += SLICE * channels) {
    if (start > 0) await setImmediate();
    convert(start, Math.min(data.length, start + SLICE * channels));
  }
  return { width, height, channels, data: shown };
}

/** sharp takes a profile only from a file, so the 16-bit samples are presented as a TIFF. */
async function throughProfile({ width, height, data }: Raster, profile: Uint8Array): Promise<Raster> {
  const tags = { width: [width], height: [height], bits: [16, 16, 16], samples: [3], photometric: [2] };
  const strip = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const file = onePageTiff({ ...tags, rowsPerStrip: [height], profile: Buffer.from(profile) }, [strip], true);
  const bytes = await sharp(file, { limitInputPixels: false, failOn: 'error' })
    .toColourspace('rgb16')
    .withIccProfile('srgb')
    .raw({ depth: 'ushort' })
    .toBuffer();
  return { width, height, channels: 3, data: samplesOf(bytes, Uint16Array) };
}

export async function toSrgb(raster: Raster): Promise<Raster> {
  const { colourSpace, data } = raster;
  if (!colourSpace || data.length === 0) return raster;
  return 'profile' in colourSpace
    ? throughProfile(raster, colourSpace.profile)
    : throughCurve(raster, colourSpace);
}
