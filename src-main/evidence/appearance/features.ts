import { addScaled, blur, contrast, quantize } from '../image/filters';
import type { Picture } from '../image/picture';
import type { Region } from '../image/region';
import type { Shape } from '../image/shape';

/** Blur radii in cells. */
const NEAR = 2;
const WIDE = 5;

const toBytes = (plane: Float32Array, channel: number): Uint8Array =>
  channel === 0 ? quantize(plane) : quantize(plane, 1.2, 128);

export const colourFeatures = (picture: Picture): Uint8Array[] => picture.channels.map(toBytes);

/** The colour and texture around each cell. */
export function surroundFeatures({ region, channels }: Picture): Uint8Array[] {
  const near = channels.map((plane) => blur(plane, region, NEAR));
  const [alongX, alongY] = contrast(channels[0], region);
  const texture = addScaled(alongX, alongY, 1);
  return [
    ...near.map(toBytes),
    ...near.map((plane, channel) => toBytes(blur(plane, region, WIDE), channel)),
    quantize(blur(texture, region, 1), 20),
    quantize(blur(texture, region, 4), 24),
    quantize(blur(addScaled(alongX, alongY, -1), region, 3), 30, 128),
  ];
}

/** Where each cell lies relative to the object's centre and size. */
export function placeFeatures(region: Region, shape: Shape): Uint8Array[] {
  const { width, height } = region;
  const gain = 30 / Math.hypot(shape.spreadX, shape.spreadY);
  const across = new Uint8ClampedArray(width * height);
  const down = new Uint8ClampedArray(width * height);
  for (let column = 0; column < width; column++) {
    across[column] = 128 + gain * (region.x + (column + 0.5) * region.stepX - shape.x);
  }
  for (let row = 0; row < height; row++) {
    across.copyWithin(row * width, 0, width);
    down.fill(128 + gain * (region.y + (row + 0.5) * region.stepY - shape.y), row * width, (row + 1) * width);
  }
  return [new Uint8Array(across.buffer), new Uint8Array(down.buffer)];
}
