import { interleave, layersOf, namesOfChannels, type ChannelLayer } from '../channels';
import { allRemarks } from '../choices';
import { checkSameSize, naming } from '../faults';
import type { Raster } from '../source';
import type { Use } from '../stills/decode';
import type { ImageFile, ImageOptions } from '../stills/image-file';
import { intervalOf, usableTimes } from '../timing';
import { scalar, TiffFile } from './directories';
import { fileSetOf } from './file-set';
import { layoutOf } from './layout';
import { legacySeries } from './legacy';
import { LOSSY_COMPRESSIONS, PHOTOMETRIC, readPage } from './page';
import { refolded, type PlaneStore } from './refold';
import { asMeant, surveyTiff } from './survey';

export async function openTiff(path: string, options: ImageOptions): Promise<ImageFile> {
  const opened = await surveyTiff(path, options);
  const { first, imageJ, pages, promised } = opened;
  const set = await fileSetOf(opened, options);
  const series = options.legacy ? [legacySeries(opened, set.series[0])] : set.series;
  // Pages are numbered through all the files.
  const places = set.files.flatMap((file) =>
    Array.from({ length: file.pages }, (_, page) => ({
      file,
      header: file.headers[file.stride ? 0 : page],
      shift: file.stride * page,
    })),
  );
  const stored: PlaneStore<{ tiff: TiffFile; use: Use }> = {
    count: places.length,
    traitsOf: (page) => places[page].header.traits,
    read(page, { tiff, use }) {
      const { file, header, shift } = places[page];
      const readFrom = async (own: TiffFile): Promise<Raster> => {
        const { directory } = await own.directory(header.offset);
        return readPage(own, asMeant(directory, imageJ, series[0], use), shift, use);
      };
      return file === opened ? readFrom(tiff) : naming(file.path, () => TiffFile.with(file.path, readFrom));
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
  const times = layout.times ?? usableTimes(frames.map(([{ page }]) => places[page]?.header.time));
  return {
    ...layout,
    times,
    frameInterval: intervalOf({ ...layout, times }),
    ...allRemarks(set, layout),
    ...traits,
    ...(named && { colour: true, channelNames: namesOfChannels(count, samples === 1 ? channels : []) }),
    pixelSize: pixelSize && orientation > 4 ? { ...pixelSize, x: pixelSize.y, y: pixelSize.x } : pixelSize,
    orientation,
    frames: frames.length,
    pages,
    files: set.files.map((file) => file.path),
    partial: pages < promised,
    lossy: LOSSY_COMPRESSIONS.includes(scalar(first, 'compression')),
    whiteIsZero: !imageJ && scalar(first, 'photometric', 1) === PHOTOMETRIC.whiteIsZero,
    read: (frame, use) =>
      TiffFile.with(path, async (tiff) => {
        const layers: ChannelLayer[] = [];
        for (const { page, channel } of frames[frame]) {
          const raster = await planes.read(page, { tiff, use });
          if (frames[frame].length === 1 && channels.length === 1) return raster;
          layers.push(...layersOf(raster, channel * samples).slice(0, samples));
        }
        return interleave(traits, count, layers);
      }),
  };
}
