// The frames that version 1 projects were marked on. This must not follow changes to how stacks are read.
import { planesAlong, type Axis } from './axes';
import { descriptionOf, isImageJ, longAxes, type Series } from './descriptions';
import { scalar } from './directories';
import { isOme } from './ome';
import type { Survey } from './survey';

/** Slowest first. Only ImageJ's axes count, and those of OME's first image. */
function statedAxes(text: string, samples: number): Axis[] {
  const numberIn = (within: string, pattern: string): number =>
    Number(new RegExp(`${pattern}(\\d+)`, 'm').exec(within)?.[1] ?? 1);
  if (isImageJ(text)) {
    const keys = Object.entries({ T: 'frames', Z: 'slices', C: 'channels' });
    return keys.map(([name, key]) => ({ name, length: numberIn(text, `^${key}=`) }));
  }
  const pixels = (isOme(text) && /<(?:\w+:)?Pixels\s[^>]*/.exec(text)?.[0]) || '';
  const order = /DimensionOrder=["']XY([ZCT]{3})/.exec(pixels)?.[1] ?? '';
  return [...order].reverse().map((name) => ({
    name,
    length: numberIn(pixels, `\\sSize${name}=["']`) / (name === 'C' ? samples : 1),
  }));
}

/** Every page is a frame, unless the stated axes account for exactly the file's pages. `found` gives the units. */
export function legacySeries({ first, pages }: Survey, found?: Series): Series {
  const stated = statedAxes(descriptionOf(first), scalar(first, 'samples', 1));
  const fits = planesAlong(stated) === pages;
  return {
    firstPage: 0,
    axes: longAxes(fits ? stated : [{ name: 'T', length: pages }]),
    channelNames: fits ? found?.channelNames : undefined,
    pixelSize: found?.pixelSize,
    frameInterval: fits ? found?.frameInterval : undefined,
  };
}
