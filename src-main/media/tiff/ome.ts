// The OME-XML in the first page's description. It has an Image for each position, and may span many files.
import { basename } from 'node:path';
import { SECONDS_IN } from '../timing';
import { elementsIn, parseXml, type XmlElement } from '../xml';
import { planeAt, planesAlong, type Axis, type Plane } from './axes';
import { longAxes, type Series } from './descriptions';

export const isOme = (description: string): boolean => /<(\w+:)?OME\b/.test(description);

export const parseOme = (path: string, text: string): XmlElement => parseXml(path, text, { partial: true });

function pixelSizeOf({ attributes }: XmlElement): Series['pixelSize'] {
  const { PhysicalSizeX, PhysicalSizeY, PhysicalSizeXUnit = 'µm' } = attributes;
  const [x, y] = [Number(PhysicalSizeX), Number(PhysicalSizeY ?? PhysicalSizeX)];
  const oneUnit = (attributes.PhysicalSizeYUnit ?? PhysicalSizeXUnit) === PhysicalSizeXUnit;
  return x > 0 && y > 0 && oneUnit ? { x, y, unit: PhysicalSizeXUnit } : undefined;
}

function timingOf(pixels: XmlElement): Pick<Series, 'frameInterval' | 'stamps'> {
  const stamps = new Map<number, number>();
  let stampUnit = 's';
  for (const { attributes } of elementsIn(pixels, 'Plane')) {
    const { TheT = 0, DeltaT, DeltaTUnit = 's' } = attributes;
    const time = Number(DeltaT || NaN) * (SECONDS_IN[DeltaTUnit] ?? NaN);
    // A time point is as early as its first plane.
    if (!(time < (stamps.get(Number(TheT)) ?? Infinity))) continue;
    stamps.set(Number(TheT), time);
    stampUnit = DeltaTUnit;
  }
  let [value, unit] = [Number(pixels.attributes.TimeIncrement), pixels.attributes.TimeIncrementUnit ?? 's'];
  if (!(value > 0) && stamps.size > 1) {
    // Without a planned interval, the mean of the real ones serves.
    const [[first, start], [last, end]] = [0, -1].map((at) => [...stamps].at(at)!);
    [value, unit] = [(end - start) / (last - first) / SECONDS_IN[stampUnit]!, stampUnit];
  }
  return { stamps, frameInterval: value > 0 && Number.isFinite(value) ? { value, unit } : undefined };
}

/** The planes of one TiffData element that its file has pages for. */
function planesOf(
  { attributes }: Pick<XmlElement, 'attributes'>,
  axes: readonly Axis[],
  pages: number,
): Plane[] {
  const { IFD, PlaneCount = IFD === undefined ? Infinity : 1 } = attributes;
  const first = Number(IFD ?? 0);
  const rank = axes.reduce(
    (at, { name, length }) => at * length + Number(attributes[`First${name}`] ?? 0),
    0,
  );
  const length = Math.min(Number(PlaneCount), pages - first, planesAlong(axes) - rank);
  return Array.from({ length }, (_, i) => planeAt(axes, rank + i, first + i));
}

interface OmeImage {
  readonly name?: string;
  readonly pixels: XmlElement;
  /** Its TiffData elements, each with the name of its file. */
  readonly blocks: readonly { readonly data: XmlElement; readonly file: string }[];
}

/** Folders are dropped, so that a file can only lead to others beside it. */
const fileName = (stated = ''): string => stated.replace(/.*[\\/]/s, '');

/** The images that have planes in this file, or do not say where they have them. */
function imagesIn(xml: XmlElement, path: string): OmeImage[] {
  const [own, here] = [xml.attributes.UUID, basename(path)];
  const uuids = elementsIn(xml, 'UUID');
  // A file that was renamed finds itself nowhere, which is harmless if it is the only one.
  const isOnly = new Set(uuids.map(({ attributes }) => attributes.FileName)).size === 1;
  const isNamed = uuids.some(({ attributes }) => fileName(attributes.FileName) === here);
  const fileOf = (data: XmlElement): string => {
    const [uuid] = elementsIn(data, 'UUID');
    const isRenamed = !isNamed && uuid?.text.trim() === own;
    return !uuid || isOnly || isRenamed ? here : fileName(uuid.attributes.FileName);
  };
  return elementsIn(xml, 'Image')
    .flatMap((image) =>
      elementsIn(image, 'Pixels').map((pixels) => ({
        name: image.attributes.Name,
        pixels,
        blocks: elementsIn(pixels, 'TiffData').map((data) => ({ data, file: fileOf(data) })),
      })),
    )
    .filter(({ blocks }) => blocks.length === 0 || blocks.some(({ file }) => file === here));
}

/** The name of the file that holds the metadata, where this description only points to it. */
export const metadataFileOf = (xml: XmlElement): string =>
  fileName(elementsIn(xml, 'BinaryOnly')[0]?.attributes.MetadataFile);

/** The names of this file and of those in which its images go on, in the order of their planes. */
export function omeFiles(xml: XmlElement, path: string): string[] {
  const listed = imagesIn(xml, path).flatMap(({ blocks }) => blocks.map(({ file }) => file));
  return [...new Set([...listed, basename(path)])].filter(Boolean);
}

/**
 * The images of the file at `path`, with the planes that they have in `files`, through which pages are numbered.
 * `samples` of a pixel count as channels in OME's sizes.
 */
export function omeSeries(
  xml: XmlElement,
  path: string,
  files: readonly { readonly path: string; readonly pages: number }[],
  samples: number,
): Series[] {
  const extents = new Map<string, { start: number; pages: number }>();
  let start = 0;
  for (const file of files) {
    extents.set(basename(file.path), { start, pages: file.pages });
    start += file.pages;
  }
  let nextPage = 0;
  return imagesIn(xml, path).flatMap(({ name, pixels, blocks }) => {
    const order = /^XY([ZCT]{3})$/.exec(pixels.attributes.DimensionOrder ?? '')?.[1] ?? 'CZT';
    const axes = [...order].reverse().map((letter) => {
      const size = Number(pixels.attributes[`Size${letter}`]) || 1;
      return { name: letter, length: letter === 'C' ? Math.ceil(size / samples) : size };
    });
    const implied = { attributes: { IFD: String(nextPage), PlaneCount: 'Infinity' } };
    const listed = blocks.length > 0 ? blocks : [{ data: implied, file: basename(path) }];
    const planes = listed.flatMap(({ data, file }) => {
      const { start = 0, pages = 0 } = extents.get(file) ?? {};
      return planesOf(data, axes, pages).map((plane) => ({ ...plane, page: start + plane.page }));
    });
    nextPage += planes.length;
    if (planes.length === 0) return [];
    const channelNames = elementsIn(pixels, 'Channel').map(({ attributes }) => attributes.Name);
    const firstPage = planes[0].page;
    const scale = { pixelSize: pixelSizeOf(pixels), ...timingOf(pixels) };
    return { name, firstPage, axes: longAxes(axes), planes, channelNames, ...scale };
  });
}
