// Finishing of soft mattes. Beyond its box a patch is taken to go on as at its border.
import type { Patch } from './patch';

/** The largest alpha within a disc of this radius or, for a negative one, the smallest. A soft edge stays as soft. */
export function growAlpha({ box, data }: Patch<Float32Array>, radius: number): Patch<Float32Array> {
  const { width } = box;
  const sign = Math.sign(radius);
  const reach = Math.abs(radius);
  // The disc is a stack of rows. `rows` holds the extremes over ever longer ones.
  const rows = data.map((alpha) => sign * alpha);
  const extremes = rows.slice();
  for (let dy = reach, half = 0; dy >= 0; dy--) {
    for (; (half + 1) ** 2 + dy ** 2 <= reach ** 2; half++) lengthen(rows, width);
    for (let i = 0, j = dy * width; j < rows.length; i++, j++) {
      if (rows[j] > extremes[i]) extremes[i] = rows[j];
      if (rows[i] > extremes[j]) extremes[j] = rows[i];
    }
  }
  return { box, data: extremes.map((alpha) => sign * alpha) };
}

/** Each value becomes the largest of itself and its two neighbours in the row. */
function lengthen(rows: Float32Array, width: number): void {
  for (let start = 0; start < rows.length; start += width) {
    for (let i = start, before = rows[i]; i < start + width; i++) {
      const own = rows[i];
      if (before > own) rows[i] = before;
      if (i + 1 < start + width && rows[i + 1] > rows[i]) rows[i] = rows[i + 1];
      before = own;
    }
  }
}

const PASSES = 3;

/** How many pixels a feather of this size spreads alpha. */
export function featherReach(feather: number): number {
  return feather > 0 ? PASSES * (boxFor(feather).radius + 1) : 0;
}

/** Close to a Gaussian blur whose standard deviation is half of `feather`, at a cost that does not depend on it. */
export function featherAlpha({ box, data }: Patch<Float32Array>, feather: number): Patch<Float32Array> {
  const { radius, rim } = boxFor(feather);
  const blurred = data.slice();
  const blurLines = (lines: number, lineStep: number, length: number, step: number): void => {
    const line = new Float32Array(length + 2 * radius + 2);
    const scale = 1 / (2 * radius + 1 + 2 * rim);
    for (let k = 0; k < lines * PASSES; k++) {
      const start = Math.floor(k / PASSES) * lineStep;
      for (let i = 0; i < length; i++) line[radius + 1 + i] = blurred[start + i * step];
      line.fill(line[radius + 1], 0, radius + 1).fill(line[radius + length], radius + 1 + length);
      let sum = 0;
      for (let i = 1; i <= 2 * radius + 1; i++) sum += line[i];
      for (let i = 0; i < length; i++) {
        const entering = line[i + 2 * radius + 2];
        blurred[start + i * step] = scale * (sum + rim * (line[i] + entering));
        sum += entering - line[i + 1];
      }
    }
  };
  blurLines(box.height, box.width, box.width, 1);
  blurLines(box.width, 1, box.height, box.width);
  return { box, data: blurred };
}

/** A box filter with a partial weight, `rim`, just past either end, so that any variance can be met. */
function boxFor(feather: number): { radius: number; rim: number } {
  const variance = (feather / 2) ** 2 / PASSES;
  const radius = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  const rim =
    ((2 * radius + 1) * (variance - (radius * (radius + 1)) / 3)) / (2 * ((radius + 1) ** 2 - variance));
  return { radius, rim };
}
