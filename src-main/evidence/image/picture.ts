import type { Frame } from '../../media/clip';
import { scaled } from './filters';
import type { Region } from './region';
import { resample } from './resample';

/** Part of a frame: lightness from 0 to 255 and, in colour, red against green and yellow against blue. */
export interface Picture {
  readonly region: Region;
  readonly channels: readonly Float32Array[];
}

export function pictureOf(frame: Frame, region: Region): Picture {
  const planes = resample(frame, region);
  const channels =
    frame.data.BYTES_PER_ELEMENT === 1 ? planes : planes.map((plane) => scaled(plane, 1 / 257));
  if (channels.length === 3) {
    const [first, second, third] = channels;
    for (let i = 0; i < first.length; i++) {
      const red = first[i];
      const green = second[i];
      const blue = third[i];
      first[i] = 0.3 * red + 0.55 * green + 0.15 * blue;
      second[i] = red - green;
      third[i] = (red + green) / 2 - blue;
    }
  }
  return { region, channels };
}
