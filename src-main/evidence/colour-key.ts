import type { Frame } from '../media/clip';
import type { Region } from './image/region';
import { coverage, type Paint } from './keys/paint';

export interface ColourKey {
  readonly keyColor: string;
  readonly backgroundColor: string;
  /** As a share of the distance between the two colours. */
  readonly keyTolerance: number;
}

const parse = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

/** A label for each pixel: 1 near the key colour, -1 near the background colour, else 0. Paint overrides. */
function pixelLabels(frame: Frame, key: ColourKey, paint: Paint | null): Paint {
  const { width, height, channels, data } = frame;
  const [object, background] = [parse(key.keyColor), parse(key.backgroundColor)];
  const limit =
    key.keyTolerance ** 2 * object.reduce((sum, value, c) => sum + (value - background[c]) ** 2, 0);
  const scale = data.BYTES_PER_ELEMENT === 1 ? 1 : 1 / 257;
  const stride = channels === 3 ? 1 : 0;
  const near = (colour: number[], at: number): boolean =>
    (data[at] * scale - colour[0]) ** 2 +
      (data[at + stride] * scale - colour[1]) ** 2 +
      (data[at + 2 * stride] * scale - colour[2]) ** 2 <=
    limit;
  const labels = new Int8Array(width * height);
  for (let i = 0; i < labels.length; i++) {
    labels[i] = paint?.data[i] || (near(object, i * channels) ? 1 : near(background, i * channels) ? -1 : 0);
  }
  return { width, height, data: labels };
}

/** The paper's noisy labels, one for each cell of the region: that of most of its pixels. */
export function colourLabels(frame: Frame, key: ColourKey, paint: Paint | null, region: Region): Int8Array {
  const labels = pixelLabels(frame, key, paint);
  if (region.width === frame.width && region.height === frame.height) return labels.data;
  const [object, background] = [coverage(labels, 1, region), coverage(labels, -1, region)];
  return Int8Array.from(object, (share, i) => Math.sign(share - background[i]));
}
