// An object's own colour where it shares pixels with the background.
import type { Frame } from '../media/clip';
import type { Patch } from './patch';

/** Red, green and blue times a weight, then the weight, for each cell of a grid. */
interface Level {
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array;
}

/** From this share on, a pixel counts more and more as a pure sample of one side. */
const PURE = 0.9;
/** The weight of a mixed pixel, which matters only where nothing is pure. */
const MIXED_WEIGHT = 1e-4;
/** A cell whose pixels weigh this much together needs nothing from coarser levels. */
const ENOUGH = 2;

/**
 * RGB at the picture's depth, wherever `wanted` is not 0. Each side's colour is carried from its pure pixels
 * into the edge. What the mix of the two then leaves unexplained of a pixel is shared by least squares.
 */
export function foregroundColours(
  picture: Frame,
  { box, data: alphas }: Patch<Float32Array>,
  wanted: Uint16Array,
): Frame['data'] {
  const { channels, data: pixels } = picture;
  const colours = new (pixels instanceof Uint8Array ? Uint8Array : Uint16Array)(3 * alphas.length);
  const white = 256 ** pixels.BYTES_PER_ELEMENT - 1;
  const channelStep = channels === 1 ? 0 : 1;
  const [inner, outer] = [coarser(box), coarser(box)];
  const add = (level: Level, cell: number, at: number, share: number): void => {
    const weight = Math.max(0, share - PURE) / (1 - PURE) + MIXED_WEIGHT * share * share;
    for (let c = 0; c < 3; c++) level.data[cell + c] += weight * pixels[at + c * channelStep];
    level.data[cell + 3] += weight;
  };
  for (let y = 0, i = 0; y < box.height; y++) {
    for (
      let x = 0, at = ((box.y + y) * picture.width + box.x) * channels;
      x < box.width;
      x++, i++, at += channels
    ) {
      const cell = 4 * ((y >> 1) * inner.width + (x >> 1));
      if (alphas[i] > 0) add(inner, cell, at, alphas[i]);
      if (alphas[i] < 1) add(outer, cell, at, 1 - alphas[i]);
    }
  }
  fillIn(inner);
  fillIn(outer);

  const [front, back] = [new Float32Array(4), new Float32Array(4)];
  for (let y = 0, i = 0; y < box.height; y++) {
    for (
      let x = 0, at = ((box.y + y) * picture.width + box.x) * channels;
      x < box.width;
      x++, i++, at += channels
    ) {
      if (wanted[i] === 0) continue;
      const alpha = alphas[i];
      if (alpha === 1) {
        for (let c = 0; c < 3; c++) colours[3 * i + c] = pixels[at + c * channelStep];
        continue;
      }
      interpolate(inner, x, y, front);
      interpolate(outer, x, y, back);
      const gain = alpha / (alpha * alpha + (1 - alpha) * (1 - alpha));
      for (let c = 0; c < 3; c++) {
        const unexplained = pixels[at + c * channelStep] - alpha * front[c] - (1 - alpha) * back[c];
        colours[3 * i + c] = Math.min(white, Math.max(0, Math.round(front[c] + gain * unexplained)));
      }
    }
  }
  return colours;
}

function coarser(finer: Pick<Level, 'width' | 'height'>): Level {
  const [width, height] = [(finer.width + 1) >> 1, (finer.height + 1) >> 1];
  return { width, height, data: new Float32Array(4 * width * height) };
}

/** Turns weighted sums into colours. Cells with little weight take theirs from ever coarser levels (push-pull). */
function fillIn(level: Level): void {
  const { width, height, data } = level;
  const above = width * height > 1 ? coarser(level) : null;
  if (above) {
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        for (let c = 0, to = 4 * ((y >> 1) * above.width + (x >> 1)); c < 4; c++)
          above.data[to + c] += data[at++];
      }
    }
    fillIn(above);
  }
  const inherited = new Float32Array(4);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const lack = above ? Math.max(0, ENOUGH - data[at + 3]) : 0;
      if (above && lack > 0) interpolate(above, x, y, inherited);
      for (let c = 0; c < 3; c++)
        data[at + c] = (data[at + c] + lack * inherited[c]) / (data[at + 3] + lack || 1);
    }
  }
}

/** A level's colour at a cell of the level below it. */
function interpolate({ width, height, data }: Level, x: number, y: number, colour: Float32Array): void {
  const column = x >> 1;
  const row = y >> 1;
  const own = 4 * (row * width + column);
  const beside = x & 1 ? (column + 1 < width ? 4 : 0) : column > 0 ? -4 : 0;
  const over = width * (y & 1 ? (row + 1 < height ? 4 : 0) : row > 0 ? -4 : 0);
  for (let c = 0, at = own; c < 3; c++, at++) {
    colour[c] = (9 * data[at] + 3 * (data[at + beside] + data[at + over]) + data[at + beside + over]) / 16;
  }
}
