import { interleave, namesOfChannels } from '../channels';
import type { Samples } from '../clip';
import { withProfile } from '../colour/tags';
import { upright } from '../orientation';
import { samplesLike, type Raster, type Traits } from '../source';
import { decode, headerOf, type Use } from '../stills/decode';
import { UnreadError } from '../unread';
import { onePageTiff, scalar, type Directory, type TiffFile } from './directories';
import { decodeSamples, rowBytesOf, type Coding } from './samples';

export const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3 };
const UNCOMPRESSED = 1;
/** Those that sharp is built with: none, three kinds of fax, LZW, JPEG, Deflate twice, PackBits and WebP. */
const COMPRESSIONS = [UNCOMPRESSED, 2, 3, 4, 5, 7, 8, 32946, 32773, 50001];
const OTHER_COMPRESSIONS: Record<number, string> = {
  6: 'old-style JPEG',
  33003: 'JPEG 2000',
  33005: 'JPEG 2000',
  34712: 'JPEG 2000',
  34887: 'LERC',
  34925: 'LZMA',
  50000: 'Zstandard',
  50002: 'JPEG XL',
};
export const LOSSY_COMPRESSIONS = [7, 50001];
/** Microscopes record up to a few dozen channels. */
const MOST_SAMPLES = 64;

const photometricOf = (page: Directory): number => scalar(page, 'photometric', PHOTOMETRIC.blackIsZero);
const isGrey = (page: Directory): boolean => photometricOf(page) <= PHOTOMETRIC.blackIsZero;
const hasAlpha = (page: Directory): boolean =>
  scalar(page, 'extraSamples') > 0 && page.extraSamples?.length === 1;

/** Samples of a pixel that are light rather than opacity. */
function channelsOf(page: Directory): number {
  return isGrey(page) ? scalar(page, 'samples', 1) - Number(hasAlpha(page)) : 3;
}

/** Measurements are read as numbers. Pictures, with their palettes, inks, profiles and alpha, are sharp's. */
function isMeasurement(page: Directory): boolean {
  if (photometricOf(page) > PHOTOMETRIC.rgb || LOSSY_COMPRESSIONS.includes(scalar(page, 'compression')))
    return false;
  if (isDeep(page)) return true;
  return scalar(page, 'bits') === 8 && ((isGrey(page) && !hasAlpha(page)) || isPlanarTiled(page));
}

const isDeep = (page: Directory): boolean => scalar(page, 'bits') > 8 || scalar(page, 'sampleFormat') === 2;
/** sharp refuses these. */
const isPlanarTiled = (page: Directory): boolean => scalar(page, 'planar') === 2 && !!page.tileWidth;
const isSideways = (page: Directory): boolean => scalar(page, 'orientation') > 4;

export function traitsOfPage(page: Directory): Traits {
  const compression = scalar(page, 'compression', UNCOMPRESSED);
  if (!COMPRESSIONS.includes(compression)) {
    const name = `a TIFF with ${OTHER_COMPRESSIONS[compression] ?? `the compression ${compression}`}`;
    throw new UnreadError({ name, remedy: 'Save it with LZW, Deflate or none' });
  }
  if (scalar(page, 'samples') > MOST_SAMPLES) throw new Error(`${scalar(page, 'samples')} samples a pixel`);
  const sides = [scalar(page, 'width'), scalar(page, 'height')];
  const [width, height] = isSideways(page) ? sides.reverse() : sides;
  const colour = channelsOf(page) > 1;
  const channelNames = colour && isGrey(page) ? namesOfChannels(channelsOf(page)) : undefined;
  return { width, height, colour, deep: isDeep(page), channelNames };
}

/** Where a page's strips or tiles lie: an offset and a length for each. */
export function extentsOf(page: Directory): [number, number][] {
  const [offsets, lengths] = [page.tileOffsets ?? page.stripOffsets, page.tileBytes ?? page.stripBytes];
  if (!offsets?.length || offsets.length !== lengths?.length) throw new Error('a page has no pixels');
  return [...offsets].map((offset, i) => [offset, lengths[i]]);
}

async function readChunks(tiff: TiffFile, extents: readonly [number, number][]): Promise<Buffer[]> {
  const start = extents.reduce((least, [offset]) => Math.min(least, offset), Infinity);
  const end = extents.reduce((most, [offset, length]) => Math.max(most, offset + length), 0);
  const together = end - start <= 2 * extents.reduce((sum, [, length]) => sum + length, 0);
  if (!together) return Promise.all(extents.map(([offset, length]) => tiff.bytes(offset, length)));
  const all = await tiff.bytes(start, end - start);
  return extents.map(([offset, length]) => all.subarray(offset - start, offset - start + length));
}

/** Has sharp decompress chunks, by presenting them as the strips of an 8-bit grey picture of their bytes. */
async function decompress(
  page: Directory,
  chunks: Buffer[],
  rowBytes: number,
  rows: number,
  rowsEach: number,
): Promise<Buffer> {
  if (scalar(page, 'compression', UNCOMPRESSED) === UNCOMPRESSED) {
    const bytes = Buffer.concat(chunks.map((chunk) => chunk.subarray(0, rowsEach * rowBytes)));
    if (bytes.length < rows * rowBytes) throw new Error('it is cut off');
    return bytes.subarray(0, rows * rowBytes);
  }
  const { compression, fillOrder } = page;
  const tags = { width: [rowBytes], height: [rows], bits: [8], photometric: [PHOTOMETRIC.blackIsZero] };
  const file = onePageTiff({ ...tags, compression, fillOrder, rowsPerStrip: [rowsEach] }, chunks, true);
  return Buffer.from((await decode(file, await headerOf(file), 'mask')).data.buffer);
}

/** One plane, or all samples where they are interleaved. Tiles are decoded one under another, then placed. */
async function readPlane(
  page: Directory,
  chunks: Buffer[],
  perPixel: number,
  littleEndian: boolean,
): Promise<Samples> {
  const [width, height] = [scalar(page, 'width'), scalar(page, 'height')];
  const tileWidth = scalar(page, 'tileWidth', width);
  const tileHeight = scalar(page, 'tileHeight') || Math.min(scalar(page, 'rowsPerStrip') || height, height);
  const across = Math.ceil(width / tileWidth);
  if (chunks.length !== across * Math.ceil(height / tileHeight)) throw new Error('a page has parts missing');
  if (tileWidth * tileHeight > Math.max(4 * width * height, 2 ** 22))
    throw new Error('its tiles are too large');
  const coding: Coding = {
    bits: scalar(page, 'bits'),
    format: (['signed', 'float'] as const)[scalar(page, 'sampleFormat') - 2] ?? 'unsigned',
    predictor: (['horizontal', 'float'] as const)[scalar(page, 'predictor') - 2] ?? 'none',
    littleEndian,
    perRow: tileWidth * perPixel,
    perPixel,
  };
  const rows = page.tileWidth ? chunks.length * tileHeight : height;
  const tiles = decodeSamples(await decompress(page, chunks, rowBytesOf(coding), rows, tileHeight), coding);
  if (!page.tileWidth) return tiles;
  const plane = samplesLike(tiles, width * height * perPixel);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += tileWidth) {
      const tile = Math.floor(y / tileHeight) * across + x / tileWidth;
      const from = (tile * tileHeight + (y % tileHeight)) * coding.perRow;
      plane.set(
        tiles.subarray(from, from + Math.min(tileWidth, width - x) * perPixel),
        (y * width + x) * perPixel,
      );
    }
  }
  return plane;
}

/** `shift` moves the page's pixels along the file, for stacks that describe only their first page. */
export async function readPage(tiff: TiffFile, page: Directory, shift: number, use: Use): Promise<Raster> {
  const chunks = await readChunks(
    tiff,
    extentsOf(page).map(([offset, length]) => [offset + shift, length]),
  );
  if (!isMeasurement(page)) {
    const file = onePageTiff(page, chunks, tiff.littleEndian);
    return decode(file, await headerOf(file), use);
  }
  const size = { width: scalar(page, 'width'), height: scalar(page, 'height') };
  const [samples, channels] = [scalar(page, 'samples', 1), channelsOf(page)];
  const perPixel = scalar(page, 'planar') === 2 ? 1 : samples;
  const each = (chunks.length * perPixel) / samples;
  const planes: Samples[] = [];
  for (let plane = 0; plane * perPixel < channels; plane++) {
    planes.push(
      await readPlane(page, chunks.slice(plane * each, (plane + 1) * each), perPixel, tiff.littleEndian),
    );
  }
  const layers = Array.from({ length: channels }, (_, channel) => ({
    data: planes[Math.floor(channel / perPixel)],
    first: channel % perPixel,
    step: perPixel,
    channel,
  }));
  const raster =
    perPixel === channels ? { ...size, channels, data: planes[0] } : interleave(size, channels, layers);
  if (photometricOf(page) === PHOTOMETRIC.whiteIsZero) {
    const white = scalar(page, 'sampleFormat', 1) === 1 ? 2 ** scalar(page, 'bits') - 1 : 1;
    for (let i = 0; i < raster.data.length; i++) raster.data[i] = white - raster.data[i];
  }
  const isPicture = use === 'frame' && !isGrey(page) && Buffer.isBuffer(page.profile);
  return withProfile(
    upright(raster, scalar(page, 'orientation')),
    isPicture ? (page.profile as Buffer) : undefined,
  );
}
