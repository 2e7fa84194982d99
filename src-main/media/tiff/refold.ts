// tifffile chooses what makes a page from an array's shape alone, so a page is not always a plane of the picture.
import { interleave, layersOf, namesOfChannels } from '../channels';
import { samplesLike, type Raster, type Traits } from '../source';
import type { Series } from './descriptions';

/** A stack's planes. */
export interface PlaneStore<Context> {
  readonly count: number;
  traitsOf(plane: number): Traits;
  read(plane: number, context: Context): Promise<Raster>;
}

/** The planes that the series' axes speak of, from the file's pages. */
export function refolded<Context>(
  pages: PlaneStore<Context>,
  { planesInPage, pagesInPlane }: Series,
): PlaneStore<Context> {
  const page = pages.traitsOf(0);
  if (planesInPage) {
    return {
      count: pages.count * planesInPage,
      traitsOf: () => ({ ...page, colour: false, channelNames: undefined }),
      async read(plane, context) {
        const raster = await pages.read(Math.floor(plane / planesInPage), context);
        return interleave(raster, 1, [{ ...layersOf(raster)[plane % planesInPage], channel: 0 }]);
      },
    };
  }
  if (!pagesInPlane) return pages;
  // Each page is one row, whose pixels run down it and whose channels run across.
  const [width, height, channels] = [page.height, pagesInPlane, page.width];
  return {
    count: pages.count / height,
    traitsOf: () => ({
      width,
      height,
      deep: page.deep,
      colour: true,
      channelNames: namesOfChannels(channels),
    }),
    async read(plane, context) {
      const first = await pages.read(plane * height, context);
      const data = samplesLike(first.data, width * height * channels);
      for (let y = 0; y < height; y++)
        data.set((await pages.read(plane * height + y, context)).data, y * width * channels);
      return { width, height, channels, data };
    },
  };
}
