// What ImageJ and tifffile write in a page's description.
import { z } from 'zod';
import type { Metadata } from '../clip';
import { UNKNOWN, type Axis, type Plane } from './axes';
import { scalar, type Directory } from './directories';

export type StackScale = Pick<Metadata, 'pixelSize' | 'frameInterval'>;

/** Pages that belong together, such as one position's. */
export interface Series extends StackScale {
  readonly name?: string;
  readonly firstPage: number;
  /** Those longer than 1. */
  readonly axes: readonly Axis[];
  /** Where the file lists its planes. Otherwise they follow `firstPage` along the axes. */
  readonly planes?: readonly Plane[];
  /** When each time point was taken, in seconds. */
  readonly stamps?: ReadonlyMap<number, number>;
  readonly channelNames?: readonly (string | undefined)[];
  /** Whether a pixel's samples are channels, though the page calls them a colour. */
  readonly samplesAreChannels?: boolean;
  /** Where a pixel's samples are the last of the axes, such as three slices that are stored as RGB. */
  readonly planesInPage?: number;
  /** Where channels come last, and each row of the picture is stored as a page. */
  readonly pagesInPlane?: number;
}

export const longAxes = (axes: readonly Axis[]): Axis[] => axes.filter(({ length }) => length > 1);

export const descriptionOf = (page: Directory): string =>
  Buffer.from(page.description ?? [])
    .toString()
    .replace(/\0+$/, '');

export const isImageJ = (description: string): boolean => description.startsWith('ImageJ=');

/** ImageJ's words for units, and what is not one. */
const UNITS: Record<string, string> = { micron: 'µm', microns: 'µm', um: 'µm', sec: 's', msec: 'ms' };
const NO_UNIT = /^(pixels?)?$/;

export function imageJSeries(page: Directory): Series {
  const text = descriptionOf(page);
  const field = (name: string): string | undefined => new RegExp(`^${name}=(.*)`, 'm').exec(text)?.[1].trim();
  const unitIn = (name: string, fallback: string): string => {
    const unit = (field(name) ?? fallback)
      .replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)))
      // Older versions write the micro sign in Latin-1.
      .replace('\uFFFD', 'µ');
    return UNITS[unit] ?? unit;
  };
  const keys = Object.entries({ T: 'frames', Z: 'slices', C: 'channels' });
  const named = longAxes(keys.map(([name, key]) => ({ name, length: Number(field(key) ?? 1) })));
  const images = Number(field('images') ?? 1);
  const fits = named.reduce((all, { length }) => all * length, 1) === images;
  // A resolution is pixels a unit, as a fraction.
  const [x, y] = [page.xResolution, page.yResolution ?? page.xResolution].map((r) => (r ? r[1] / r[0] : 0));
  const [unit, interval] = [unitIn('unit', ''), Number(field('finterval'))];
  const sized = !NO_UNIT.test(unit) && x * y > 0 && Number.isFinite(x * y);
  return {
    firstPage: 0,
    axes: fits ? named : longAxes([{ name: UNKNOWN, length: images }]),
    pixelSize: sized ? { x, y, unit } : undefined,
    frameInterval: interval > 0 ? { value: interval, unit: unitIn('tunit', 's') } : undefined,
  };
}

const shapedSchema = z.object({
  shape: z.array(z.int().min(1)),
  axes: z.string().optional().catch(undefined),
  truncated: z.boolean().optional(),
});
/** tifffile's letters: samples, wavelengths and lifetimes are channels; I and Q say nothing; the rest are places. */
const SHAPED_AXES: Record<string, string> = { T: 'T', Z: 'Z', C: 'C', S: 'C', E: 'C', H: 'C' };
const nameOfShaped = (letter = 'Q'): string =>
  SHAPED_AXES[letter] ?? ('IQXY'.includes(letter) ? UNKNOWN : 'P');

/** tifffile starts each array that it writes with its shape, as JSON. */
export function shapedSeries(page: Directory, firstPage: number): (Series & { truncated?: boolean }) | null {
  const text = descriptionOf(page);
  if (!text.startsWith('{')) return null;
  let found: z.infer<typeof shapedSchema>;
  try {
    found = shapedSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
  const { shape, truncated } = found;
  const letters = found.axes?.length === shape.length ? found.axes.toUpperCase() : '';
  const samples = scalar(page, 'samples', 1);
  let [outer, inPage] = [shape.length, scalar(page, 'width') * scalar(page, 'height') * samples];
  while (outer > 0 && inPage > 1) inPage /= shape[--outer];
  if (inPage !== 1) return null;
  // tifffile stores any axis of length 3 or 4 before the rows as planar RGB.
  const sampled = samples > 1 ? letters[outer] : undefined;
  const planesInPage = sampled === 'T' || sampled === 'Z' ? samples : undefined;
  const pagesInPlane =
    samples === 1 && /^YX[CS]$/.test(letters.slice(outer - 1)) ? shape[outer - 1] : undefined;
  const lengths = shape.slice(0, outer + (planesInPage ? 1 : pagesInPlane ? -1 : 0));
  return {
    ...{ firstPage, truncated, planesInPage, pagesInPlane },
    axes: longAxes(lengths.map((length, i) => ({ name: nameOfShaped(letters[i]), length }))),
    samplesAreChannels: sampled === 'C' || !!planesInPage,
  };
}
