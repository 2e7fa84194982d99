import type { Box, Cutout } from '../engine';

/**
 * Lays cut-outs into the RGBA bytes of a box. Each holds its own share of a pixel, so the shares are added, and
 * no seam shows where two meet. With `asMatte`, they are white.
 */
export function layCutouts(
  box: Box,
  cutouts: readonly Cutout[],
  asMatte: boolean,
  pixels: Uint32Array,
): void {
  pixels.fill(0);
  const bytes = new Uint8ClampedArray(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  for (const { box: own, data } of cutouts) {
    const scale = data instanceof Uint16Array ? 1 / 257 : 1;
    for (let y = 0, from = 0; y < own.height; y++) {
      let to = 4 * ((own.y + y - box.y) * box.width + own.x - box.x);
      for (let x = 0; x < own.width; x++, from += 4, to += 4) {
        const alpha = scale * data[from + 3];
        if (alpha === 0) continue;
        const share = alpha / (alpha + bytes[to + 3]);
        for (let c = 0; c < 3; c++)
          bytes[to + c] += share * ((asMatte ? 255 : scale * data[from + c]) - bytes[to + c]);
        bytes[to + 3] += alpha;
      }
    }
  }
}
