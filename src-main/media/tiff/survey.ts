// One pass over the headers of a TIFF file.
import { checkSize } from '../faults';
import type { Traits } from '../source';
import type { Use } from '../stills/decode';
import type { ImageOptions } from '../stills/image-file';
import { planesAlong, UNKNOWN } from './axes';
import { descriptionOf, imageJSeries, isImageJ, longAxes, shapedSeries, type Series } from './descriptions';
import { scalar, TiffFile, type Directory } from './directories';
import { extentsOf, PHOTOMETRIC, traitsOfPage } from './page';
import { timeOfPage } from './stamps';

/** In the subfile type: a thumbnail or a level of a pyramid, and a transparency mask. */
const NOT_A_FRAME = 1 | 4;

/** A page with the tags that say what its values are, rather than how they were shown. */
export function asMeant(page: Directory, imageJ: boolean, series: Series | undefined, use?: Use): Directory {
  const photometric = scalar(page, 'photometric', PHOTOMETRIC.blackIsZero);
  // ImageJ stores display colours as a palette. Its masks hold 255 on the object, and show that black.
  const shown =
    photometric === PHOTOMETRIC.palette || (photometric === PHOTOMETRIC.whiteIsZero && use === 'mask');
  const channels = series?.samplesAreChannels && photometric === PHOTOMETRIC.rgb;
  if (!(imageJ && shown) && !channels) return page;
  return { ...page, photometric: [PHOTOMETRIC.blackIsZero], colourMap: undefined, extraSamples: undefined };
}

interface PageHeader {
  readonly offset: number;
  readonly traits: Traits;
  readonly time: number;
}

export interface Survey {
  readonly path: string;
  /** The first that is a frame. */
  readonly first: Directory;
  readonly imageJ: boolean;
  /** What ImageJ or tifffile say of the pages. */
  readonly series: readonly Series[];
  readonly headers: readonly PageHeader[];
  readonly pages: number;
  /** The pages that the description speaks of. */
  readonly promised: number;
  /** Bytes from one page's pixels to the next, where only the first has a header; else 0. */
  readonly stride: number;
}

async function survey(path: string, tiff: TiffFile, { signal, legacy }: ImageOptions): Promise<Survey> {
  const headers: PageHeader[] = [];
  const shaped: NonNullable<ReturnType<typeof shapedSeries>>[] = [];
  let first: Directory | undefined;
  let imageJ = false;
  for await (const { offset, directory: page } of tiff.directories()) {
    signal?.throwIfAborted();
    if (scalar(page, 'subfileType') & NOT_A_FRAME) continue;
    if (!first) [first, imageJ] = [page, isImageJ(descriptionOf(page))];
    const series = shapedSeries(page, headers.length);
    if (series) shaped.push(series);
    const traits = traitsOfPage(asMeant(page, imageJ, legacy ? undefined : shaped[0]));
    checkSize(path, traits);
    if (extentsOf(page).some(([start, length]) => start + length > tiff.size))
      throw new Error('it is cut off');
    headers.push({ offset, traits, time: timeOfPage(path, page) });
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
  // A program that adds or extracts pages often copies a description that no longer fits.
  const series =
    planes === pages
      ? described
      : imageJ
        ? [{ ...described[0], axes: longAxes([{ name: UNKNOWN, length: pages }]) }]
        : [];
  return { path, first, imageJ, series, headers, pages, promised, stride: bare ? stride : 0 };
}

/** Checks every page's header, and keeps only where it is. */
export function surveyTiff(path: string, options: ImageOptions): Promise<Survey> {
  return TiffFile.with(path, (tiff) => survey(path, tiff, options));
}
