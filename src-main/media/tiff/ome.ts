// The OME-XML in the first page's description. It has an Image for each position, and may span many files.
import { basename } from 'node:path';
import { planeAt, planesAlong, type Axis, type Plane } from './axes';
import { longAxes, type StackScale, type Series } from './descriptions';

interface XmlElement {
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content: string;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const unescaped = (text: string): string =>
  text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? whole),
  );

/** None of the elements read here lies inside another of its name, so patterns are enough. */
function elements(xml: string, name: string): XmlElement[] {
  const tag = `(?:\\w+:)?${name}`;
  const pattern = new RegExp(
    `<${tag}((?:\\s+[\\w:]+\\s*=\\s*(?:"[^"]*"|'[^']*'))*)\\s*(?:/>|>(.*?)(?:</${tag}>|$))`,
    'gs',
  );
  return [...xml.matchAll(pattern)].map(([, attributes, content = '']) => {
    const pairs = [...attributes.matchAll(/([\w:]+)\s*=\s*(["'])(.*?)\2/gs)];
    return {
      attributes: Object.fromEntries(pairs.map(([, key, , text]) => [key, unescaped(text)])),
      content,
    };
  });
}

export const isOme = (description: string): boolean => /<(\w+:)?OME\b/.test(description);

function calibrationOf({ attributes, content }: XmlElement): StackScale {
  const { PhysicalSizeX, PhysicalSizeY, PhysicalSizeXUnit = 'µm', TimeIncrementUnit = 's' } = attributes;
  const [x, y] = [Number(PhysicalSizeX), Number(PhysicalSizeY ?? PhysicalSizeX)];
  const oneUnit = (attributes.PhysicalSizeYUnit ?? PhysicalSizeXUnit) === PhysicalSizeXUnit;
  let [value, unit] = [Number(attributes.TimeIncrement), TimeIncrementUnit];
  if (!(value > 0)) {
    // Without a planned interval, the mean of the real ones serves.
    const stamps = elements(content, 'Plane')
      .map((plane) => plane.attributes)
      .filter(({ DeltaT, TheZ, TheC }) => DeltaT && !Number(TheZ) && !Number(TheC));
    const [first, last] = [stamps[0], stamps.at(-1)];
    value = (Number(last?.DeltaT) - Number(first?.DeltaT)) / (Number(last?.TheT) - Number(first?.TheT));
    unit = first?.DeltaTUnit ?? 's';
  }
  return {
    pixelSize: x > 0 && y > 0 && oneUnit ? { x, y, unit: PhysicalSizeXUnit } : undefined,
    frameInterval: value > 0 && Number.isFinite(value) ? { value, unit } : undefined,
  };
}

/** The planes of one TiffData element that this file has pages for. */
function planesOf({ attributes }: XmlElement, axes: readonly Axis[], pages: number): Plane[] {
  const { IFD, PlaneCount = IFD === undefined ? Infinity : 1 } = attributes;
  const first = Number(IFD ?? 0);
  const rank = axes.reduce(
    (at, { name, length }) => at * length + Number(attributes[`First${name}`] ?? 0),
    0,
  );
  const length = Math.min(Number(PlaneCount), pages - first, planesAlong(axes) - rank);
  return Array.from({ length }, (_, i) => planeAt(axes, rank + i, first + i));
}

/** The images that have planes in this file. `samples` of a pixel count as channels in OME's sizes. */
export function omeSeries(xml: string, path: string, pages: number, samples: number): Series[] {
  const own = elements(xml, 'OME')[0]?.attributes.UUID;
  const isHere = (data: XmlElement): boolean => {
    const [file] = elements(data.content, 'UUID');
    return !file || (own ? file.content.trim() === own : file.attributes.FileName === basename(path));
  };
  const images = elements(xml, 'Image').flatMap(({ attributes, content }) =>
    elements(content, 'Pixels').map((pixels) => {
      const listed = elements(pixels.content, 'TiffData');
      return { name: attributes.Name, pixels, listed, here: listed.filter(isHere) };
    }),
  );
  // A file that was renamed finds itself nowhere, which is harmless if it is the only one.
  const files = new Set(elements(xml, 'UUID').map(({ attributes }) => attributes.FileName));
  let nextPage = 0;
  return images.flatMap(({ name, pixels, listed, here }) => {
    const order = /^XY([ZCT]{3})$/.exec(pixels.attributes.DimensionOrder ?? '')?.[1] ?? 'CZT';
    const axes = [...order].reverse().map((letter) => {
      const size = Number(pixels.attributes[`Size${letter}`]) || 1;
      return { name: letter, length: letter === 'C' ? Math.ceil(size / samples) : size };
    });
    const implied = { attributes: { IFD: String(nextPage), PlaneCount: 'Infinity' }, content: '' };
    const blocks = listed.length === 0 ? [implied] : files.size === 1 ? listed : here;
    const planes = blocks.flatMap((block) => planesOf(block, axes, pages));
    nextPage += planes.length;
    if (planes.length === 0) return [];
    const channelNames = elements(pixels.content, 'Channel').map(({ attributes }) => attributes.Name);
    const firstPage = planes[0].page;
    return { name, firstPage, axes: longAxes(axes), planes, channelNames, ...calibrationOf(pixels) };
  });
}
