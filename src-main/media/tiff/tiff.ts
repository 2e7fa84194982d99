import { interleave, layersOf, namesOfChannels, type Layer } from '../channels';
import { checkSameSize, checkSize } from '../faults';
import type { Traits } from '../source';
import type { Use } from '../stills/decode';
import type { ImageFile, ImageOptions } from '../stills/image-file';
import { planesAlong, UNKNOWN } from './axes';
import { descriptionOf, imageJSeries, isImageJ, longAxes, shapedSeries, type Series } from './descriptions';
import { scalar, TiffFile, type Directory } from './directories';
import { layoutOf } from './layout';
import { isOme, omeSeries } from './ome';
import { extentsOf, LOSSY_COMPRESSIONS, PHOTOMETRIC, readPage, traitsOfPage } from './page';
import { refolded, type PlaneStore } from './refold';

/** In the subfile type: a thumbnail or a level of a pyramid, and a transparency mask. */
const NOT_A_FRAME = 1 | 4;

/** A page with the tags that say what its values are, rather than how they were shown. */
function asMeant(page: Directory, imageJ: boolean, series: Series | undefined, use?: Use): Directory {
  const photometric = scalar(page, 'photometric', PHOTOMETRIC.blackIsZero);
  // ImageJ stores display colours as a palette. Its masks hold 255 on the object, and show that black.
  const shown =
    photometric === PHOTOMETRIC.palette || (photometric === PHOTOMETRIC.whiteIsZero && use === 'mask');
  const channels = series?.samplesAreChannels && photometric === PHOTOMETRIC.rgb;
  if (!(imageJ && shown) && !channels) return page;
  return { ...page, photometric: [PHOTOMETRIC.blackIsZero], colourMap: undefined, extraSamples: undefined };
}

interface Survey {
  /** The first that is a frame. */
  readonly first: Directory;
  readonly imageJ: boolean;
  readonly series: readonly Series[];
  readonly headers: readonly { offset: number; traits: Traits }[];
  readonly pages: number;
  /** The pages that the description speaks of. */
  readonly promised: number;
  /** Bytes from one page's pixels to the next, where only the first has a header; else 0. */
  readonly stride: number;
}

/** Checks every page's header, and keeps only where it is. */
async function survey(path: string, tiff: TiffFile, signal?: AbortSignal): Promise<Survey> {
  const headers: { offset: number; traits: Traits }[] = [];
  const shaped: NonNullable<ReturnType<typeof shapedSeries>>[] = [];
  let first: Directory | undefined;
  let imageJ = false;
  for await (const { offset, directory: page } of tiff.directories()) {
    signal?.throwIfAborted();
    if (scalar(page, 'subfileType') & NOT_A_FRAME) continue;
    if (!first) [first, imageJ] = [page, isImageJ(descriptionOf(page))];
    const series = shapedSeries(page, headers.length);
    if (series) shaped.push(series);
    const traits = traitsOfPage(asMeant(page, imageJ, shaped[0]));
    checkSize(path, traits);
    if (extentsOf(page).some(([start, length]) => start + length > tiff.size))
      throw new Error('it is cut off');
    headers.push({ offset, traits });
  }
  if (!first) throw new Error('it has no pages');

  const described = imageJ ? [imageJSeries(first)] : shaped;
  const planes = described.reduce(
    (sum, { axes, planesInPage = 1, pagesInPlane = 1 }) =>
      sum + (planesAlong(axes) * pagesInPlane) / planesInPage,
    0,
  );
  const promised = imageJ || shaped[0]?.truncated ? planes : 0;
  // Past 4 GB, ImageJ describes the first page only, and the pixels of the others follow its own.
  const extents = extentsOf(first);
  const stride = extents.reduce((sum, [, length]) => sum + length, 0);
  const bare = headers.length === 1 && promised > 1 && scalar(first, 'compression', 1) === 1;
  const held = bare ? Math.floor((tiff.size - extents[0][0]) / stride) : headers.length;
  // One page may be no fault: see `partial`.
  if (held < promised && held > 1) throw new Error(`it is cut off after ${held} of ${promised} pages`);
  const pages = bare ? Math.min(held, promised) : held;
  const description = descriptionOf(first);
  // A program that adds or extracts pages often copies a description that no longer fits.
  const fitting =
    planes === pages
      ? described
      : imageJ
        ? [{ ...described[0], axes: longAxes([{ name: UNKNOWN, length: pages }]) }]
        : [];
  const series = isOme(description)
    ? omeSeries(description, path, pages, scalar(first, 'samples', 1))
    : fitting;
  return { first, imageJ, series, headers, pages, promised, stride: bare ? stride : 0 };
}

export async function openTiff(path: string, options: ImageOptions): Promise<ImageFile> {
  const { first, imageJ, series, headers, pages, promised, stride } = await TiffFile.with(path, (tiff) =>
    survey(path, tiff, options.signal),
  );
  const headerOf = (page: number): Survey['headers'][number] => headers[stride ? 0 : page];
  const stored: PlaneStore<{ tiff: TiffFile; use: Use }> = {
    count: pages,
    traitsOf: (page) => headerOf(page).traits,
    async read(page, { tiff, use }) {
      const { directory } = await tiff.directory(headerOf(page).offset);
      return readPage(tiff, asMeant(directory, imageJ, series[0], use), stride * page, use);
    },
  };
  const planes = series.length === 1 ? refolded(stored, series[0]) : stored;
  const { frames, channels, pixelSize, ...layout } = layoutOf(path, series, planes.count, options);
  let traits = planes.traitsOf(frames[0][0].page);
  for (const { page } of frames.flat()) {
    const own = planes.traitsOf(page);
    checkSameSize(`${path}, page ${page}`, own, traits);
    traits = { ...traits, colour: traits.colour || own.colour, deep: traits.deep || own.deep };
  }
  const samples = traits.channelNames?.length ?? (traits.colour ? 3 : 1);
  const count = channels.length * samples;
  const named = channels.length > 1 || traits.channelNames;
  const orientation = scalar(first, 'orientation');
  return {
    ...layout,
    ...traits,
    ...(named && { colour: true, channelNames: namesOfChannels(count, samples === 1 ? channels : []) }),
    pixelSize: pixelSize && orientation > 4 ? { ...pixelSize, x: pixelSize.y, y: pixelSize.x } : pixelSize,
    orientation,
    frames: frames.length,
    pages,
    partial: pages < promised,
    lossy: LOSSY_COMPRESSIONS.includes(scalar(first, 'compression')),
    whiteIsZero: !imageJ && scalar(first, 'photometric', 1) === PHOTOMETRIC.whiteIsZero,
    read: (frame, use) =>
      TiffFile.with(path, async (tiff) => {
        const layers: Layer[] = [];
        for (const { page, channel } of frames[frame]) {
          const raster = await planes.read(page, { tiff, use });
          if (frames[frame].length === 1 && channels.length === 1) return raster;
          layers.push(...layersOf(raster, channel * samples).slice(0, samples));
        }
        return interleave(traits, count, layers);
      }),
  };
}
