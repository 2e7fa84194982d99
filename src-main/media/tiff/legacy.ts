// The frames that version 1 projects were marked on. This must not follow changes to how stacks are read.
import { elementsIn } from '../xml';
import { planesAlong, type Axis } from './axes';
import { descriptionOf, isImageJ, longAxes, type Series } from './descriptions';
import { scalar } from './directories';
import { isOme, parseOme } from './ome';
import type { Survey } from './survey';

/** Slowest first. Only ImageJ's axes count, and those of OME's first image. */
function statedAxes(path: string, text: string, samples: number): Axis[] {
  if (isImageJ(text)) {
    const numberIn = (key: string): number => Number(new RegExp(`^${key}=(\\d+)`, 'm').exec(text)?.[1] ?? 1);
    const keys = Object.entries({ T: 'frames', Z: 'slices', C: 'channels' });
    return keys.map(([name, key]) => ({ name, length: numberIn(key) }));
  }
  const pixels = (isOme(text) && elementsIn(parseOme(path, text), 'Pixels')[0]?.attributes) || {};
  const order = /^XY([ZCT]{3})/.exec(pixels.DimensionOrder ?? '')?.[1] ?? '';
  return [...order].reverse().map((name) => ({
    name,
    length: Number(pixels[`Size${name}`] ?? 1) / (name === 'C' ? samples : 1),
  }));
}

/** Every page is a frame, unless the stated axes account for exactly the file's pages. `found` gives the units. */
export function legacySeries({ path, first, pages }: Survey, found?: Series): Series {
  const stated = statedAxes(path, descriptionOf(first), scalar(first, 'samples', 1));
  const fits = planesAlong(stated) === pages;
  return {
    firstPage: 0,
    axes: longAxes(fits ? stated : [{ name: 'T', length: pages }]),
    channelNames: fits ? found?.channelNames : undefined,
    pixelSize: found?.pixelSize,
    frameInterval: fits ? found?.frameInterval : undefined,
    stamps: fits ? found?.stamps : undefined,
  };
}
