import { checkSameSize, checkSize } from '../faults';
import type { Picture } from '../stills/picture';
import type { Traits } from '../source';
import { composite, type Layer } from './composite';
import { scalar, TiffFile, type Directory } from './directories';
import { framesOf, layoutOf, type Layout } from './layout';
import { extentsOf, LOSSY_COMPRESSIONS, PHOTOMETRIC, readPage, traitsOfPage } from './page';

/** In the subfile type: a thumbnail or a level of a pyramid, and a transparency mask. */
const NOT_A_FRAME = 1 | 4;

function layoutIn(page: Directory): Layout {
  const samples = scalar(page, 'samples', 1);
  const description = Buffer.from(page.description ?? []).toString('latin1');
  return layoutOf(description, samples, scalar(page, 'width') * scalar(page, 'height') * samples);
}

function asMeant(page: Directory, { paletteIsDisplay }: Layout): Directory {
  const display = paletteIsDisplay && scalar(page, 'photometric') === PHOTOMETRIC.palette;
  return display ? { ...page, photometric: [PHOTOMETRIC.blackIsZero], colourMap: undefined } : page;
}

interface Survey {
  /** The first that is a frame. */
  readonly page: Directory;
  readonly layout: Layout;
  readonly traits: Traits;
  readonly offsets: readonly number[];
  readonly pages: number;
  /** Bytes from one page's pixels to the next, where only the first has a header; else 0. */
  readonly stride: number;
}

/** Checks every page's header, and keeps only where it is. */
async function survey(path: string, tiff: TiffFile, signal?: AbortSignal): Promise<Survey> {
  const offsets: number[] = [];
  let first: { page: Directory; layout: Layout } | undefined;
  let traits: Traits | undefined;
  for await (const { offset, directory: page } of tiff.directories()) {
    signal?.throwIfAborted();
    if (scalar(page, 'subfileType') & NOT_A_FRAME) continue;
    first ??= { page, layout: layoutIn(page) };
    const own = traitsOfPage(asMeant(page, first.layout));
    traits ??= own;
    checkSize(path, own);
    checkSameSize(`${path}, page ${offsets.length}`, own, traits);
    if (extentsOf(page).some(([start, length]) => start + length > tiff.size))
      throw new Error('it is cut off');
    traits = { ...traits, colour: traits.colour || own.colour, deep: traits.deep || own.deep };
    offsets.push(offset);
  }
  if (!first || !traits) throw new Error('it has no pages');

  // Past 4 GB, ImageJ describes the first page only, and the pixels of the others follow its own.
  const extents = extentsOf(first.page);
  const stride = extents.reduce((sum, [, length]) => sum + length, 0);
  const promised = first.layout.pages ?? 0;
  const bare = offsets.length === 1 && promised > 1 && scalar(first.page, 'compression', 1) === 1;
  const held = bare ? Math.floor((tiff.size - extents[0][0]) / stride) : offsets.length;
  // One page may be no fault: see `partial`.
  if (held < promised && held > 1) throw new Error(`it is cut off after ${held} of ${promised} pages`);
  return {
    ...first,
    traits,
    offsets,
    pages: bare ? Math.min(held, promised) : held,
    stride: bare ? stride : 0,
  };
}

export async function openTiff(path: string, signal?: AbortSignal): Promise<Picture> {
  const { page, layout, traits, offsets, pages, stride } = await TiffFile.with(path, (tiff) =>
    survey(path, tiff, signal),
  );
  const frames = framesOf(layout, pages);
  return {
    ...traits,
    ...(frames.channels > 1 && { colour: true, composite: true }),
    frames: frames.count,
    partial: pages < (layout.pages ?? 0),
    lossy: LOSSY_COMPRESSIONS.includes(scalar(page, 'compression')),
    read: (frame, use) =>
      TiffFile.with(path, async (tiff) => {
        const parts = frames.partsOf(frame);
        const layers: Layer[] = [];
        for (const part of parts) {
          const { directory } = await tiff.directory(offsets[stride ? 0 : part.page]);
          const raster = await readPage(tiff, asMeant(directory, layout), stride * part.page, use);
          if (parts.length === 1) return raster;
          for (let first = 0; first < Math.min(3, raster.channels); first++) {
            layers.push({ data: raster.data, first, step: raster.channels, channel: part.channel + first });
          }
        }
        return composite(traits, layers);
      }),
  };
}
