import type { Frame } from '../media/clip';
import type { Region } from './image/region';
import { resample } from './image/resample';
import { byScreen, type Labeller } from './screen';

export interface ColourKey {
  /** Without one, the background is a screen, and all else is the object. */
  readonly keyColor?: string;
  readonly backgroundColor: string;
  /** As a share of the distance between the two colours, or from the screen's to grey. */
  readonly keyTolerance: number;
}

const parse = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

/** The paper's: 1 near the key colour, -1 near the background colour, else 0. */
function byTwoColours(object: number[], background: number[], tolerance: number): Labeller {
  const limit = tolerance ** 2 * object.reduce((sum, value, c) => sum + (value - background[c]) ** 2, 0);
  return (red, green, blue) => {
    const near = (colour: number[]): boolean =>
      (red - colour[0]) ** 2 + (green - colour[1]) ** 2 + (blue - colour[2]) ** 2 <= limit;
    return near(object) ? 1 : near(background) ? -1 : 0;
  };
}

/** Paint overrides the colours. */
function pixelLabels(frame: Frame, key: ColourKey, paint: Int8Array | null): Int8Array {
  const { width, height, channels, data } = frame;
  const background = parse(key.backgroundColor);
  const labelOf = key.keyColor
    ? byTwoColours(parse(key.keyColor), background, key.keyTolerance)
    : byScreen(background, key.keyTolerance);
  const scale = data.BYTES_PER_ELEMENT === 1 ? 1 : 1 / 257;
  const stride = channels === 3 ? 1 : 0;
  const labels = new Int8Array(width * height);
  for (let i = 0, at = 0; i < labels.length; i++, at += channels) {
    labels[i] =
      paint?.[i] || labelOf(data[at] * scale, data[at + stride] * scale, data[at + 2 * stride] * scale);
  }
  return labels;
}

/** The paper's noisy labels, one for each cell of the region: that of most of its pixels. */
export function colourLabels(
  frame: Frame,
  key: ColourKey,
  paint: Int8Array | null,
  region: Region,
): Int8Array {
  const labels = pixelLabels(frame, key, paint);
  if (region.width === frame.width && region.height === frame.height) return labels;
  // Moved to 0, 1 and 2, the labels can be averaged as bytes.
  const [mean] = resample(
    { ...frame, channels: 1, data: new Uint8Array(labels.map((label) => label + 1).buffer) },
    region,
  );
  return Int8Array.from(mean, (value) => Math.sign(Math.round(1000 * (value - 1))));
}
