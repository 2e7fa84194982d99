// What the finder knows of a cell of the grid. No cue changes when the picture is turned or mirrored, and most are
// relative to the contrast nearby, so that a few bright examples stand for dim objects that lie any way round.
import { blur, mixed, multiplied } from '../../evidence/image/filters';
import { unsetFloats } from '../../kernels/scratch-planes';
import type { Sheet } from './sheet';

/** In cells: the mirrored margin, which holds the furthest that a cue looks. */
const MARGIN = 16;
/** Each level is the last one blurred by boxes of these radii, and is differenced at this spacing. */
const LEVELS = [
  { boxes: [], spacing: 1 },
  { boxes: [1], spacing: 1 },
  { boxes: [2], spacing: 2 },
  { boxes: [3, 2], spacing: 4 },
  { boxes: [6], spacing: 8 },
];
/** In cells: where lightness is read along the slope, and across it. */
const [ALONG, ACROSS] = [
  [-12, -8, -5, -3, -1.5, 1.5, 3, 5, 8, 12],
  [3, 6, 10],
];
/** In cells: the radii of rings of eight points. */
const RINGS = [3, 6, 11];
/** The levels at which the channels other than lightness are read. */
const SIDE_LEVELS = [1, 2, 3];

/** A sheet at several scales, with margins. */
export interface Pyramid {
  readonly width: number;
  /** Of a row with its margins. */
  readonly stride: number;
  /** By channel, then by level. */
  readonly levels: readonly (readonly Float32Array[])[];
  /** The mean square of the lightness's detail nearby. */
  readonly energy: Float32Array;
}

function mirrored(plane: Float32Array, { width, height }: Sheet): Float32Array {
  const stride = width + 2 * MARGIN;
  const padded = unsetFloats(stride * (height + 2 * MARGIN));
  const within = (at: number, length: number): number =>
    Math.max(0, Math.min(length - 1, at < 0 ? -1 - at : at < length ? at : 2 * length - 1 - at));
  for (let y = -MARGIN; y < height + MARGIN; y++) {
    const [from, to] = [within(y, height) * width, (y + MARGIN) * stride + MARGIN];
    padded.set(plane.subarray(from, from + width), to);
    for (let x = 0; x < MARGIN; x++) {
      padded[to - 1 - x] = plane[from + within(-1 - x, width)];
      padded[to + width + x] = plane[from + within(width + x, width)];
    }
  }
  return padded;
}

export function pyramidOf(sheet: Sheet): Pyramid {
  const size = { width: sheet.width + 2 * MARGIN, height: sheet.height + 2 * MARGIN };
  const levels = sheet.channels.map((channel) => {
    let plane = mirrored(channel, sheet);
    return LEVELS.map(({ boxes }) => (plane = boxes.reduce((own, radius) => blur(own, size, radius), plane)));
  });
  const detail = mixed(levels[0][1], 1, levels[0][4], -1);
  const energy = blur(blur(multiplied(detail, detail), size, 3), size, 2);
  return { width: sheet.width, stride: size.width, levels, energy };
}

const OF_LIGHTNESS = 2 + 4 * LEVELS.length + ALONG.length + 2 * ACROSS.length + 3 * RINGS.length + 2;

/** How many cues a cell has. */
export const cueCount = (channels: number): number => OF_LIGHTNESS + 4 * SIDE_LEVELS.length * (channels - 1);

// Without a branch, which noise would make unpredictable.
const lesserOf = (a: number, b: number): number => 0.5 * (a + b - Math.abs(a - b));
const greaterOf = (a: number, b: number): number => 0.5 * (a + b + Math.abs(a - b));

/** The pyramid's `energy` at a cell of the sheet. */
export const energyAt = ({ width, stride, energy }: Pyramid, cell: number): number =>
  energy[(((cell / width) | 0) + MARGIN) * stride + (cell % width) + MARGIN];

/** Writes a plane's value, slope and two curvatures. */
function writeJet(
  cues: Float32Array,
  to: number,
  plane: Float32Array,
  at: number,
  right: number,
  down: number,
  gain: number,
): void {
  const centre = plane[at];
  const dx = plane[at + right] - plane[at - right];
  const dy = plane[at + down] - plane[at - down];
  const xx = plane[at + right] + plane[at - right] - 2 * centre;
  const yy = plane[at + down] + plane[at - down] - 2 * centre;
  const xy =
    plane[at + down + right] + plane[at - down - right] - plane[at + down - right] - plane[at - down + right];
  const spread = Math.sqrt((xx - yy) * (xx - yy) + 0.25 * xy * xy);
  cues[to] = gain * centre;
  cues[to + 1] = gain * Math.sqrt(dx * dx + dy * dy);
  cues[to + 2] = gain * (xx + yy + spread);
  cues[to + 3] = gain * (xx + yy - spread);
}

/** Writes lightness along the slope of `middle` and across it. Like `writeRings`, it answers where the next cue goes. */
function writeProfiles(
  cues: Float32Array,
  to: number,
  fine: Float32Array,
  middle: Float32Array,
  at: number,
  stride: number,
  gain: number,
): number {
  // Adding this and truncating rounds an offset of either sign, and much faster than Math.round.
  const half = MARGIN + 0.5;
  const corner = MARGIN * stride + MARGIN;
  const dx = middle[at + 2] - middle[at - 2] + 1e-6;
  const dy = middle[at + 2 * stride] - middle[at - 2 * stride];
  const slope = Math.sqrt(dx * dx + dy * dy) || 1;
  const u = dx / slope;
  const v = dy / slope;
  const centre = fine[at];
  for (let k = 0; k < ALONG.length; k++) {
    const offset = ((half + ALONG[k] * v) | 0) * stride + ((half + ALONG[k] * u) | 0) - corner;
    cues[to++] = gain * (fine[at + offset] - centre);
  }
  for (let k = 0; k < ACROSS.length; k++) {
    const offset = ((half + ACROSS[k] * u) | 0) * stride + ((half - ACROSS[k] * v) | 0) - corner;
    cues[to++] = gain * (lesserOf(fine[at + offset], fine[at - offset]) - centre);
    cues[to++] = gain * (greaterOf(fine[at + offset], fine[at - offset]) - centre);
  }
  return to;
}

/** Writes the least and the most lightness on each ring, and the most that two opposite points both have. */
function writeRings(
  cues: Float32Array,
  to: number,
  fine: Float32Array,
  rings: Int32Array,
  at: number,
  gain: number,
  faint: number,
): number {
  const centre = fine[at];
  for (let ring = 0; ring < rings.length; ring += 4) {
    let low = lesserOf(fine[at + rings[ring]], fine[at - rings[ring]]);
    let high = greaterOf(fine[at + rings[ring]], fine[at - rings[ring]]);
    let bridge = low;
    for (let k = ring + 1; k < ring + 4; k++) {
      const lesser = lesserOf(fine[at + rings[k]], fine[at - rings[k]]);
      low = lesserOf(low, lesser);
      bridge = greaterOf(bridge, lesser);
      high = greaterOf(high, greaterOf(fine[at + rings[k]], fine[at - rings[k]]));
    }
    cues[to++] = gain * (low - centre);
    cues[to++] = gain * (high - centre);
    cues[to++] = gain * (bridge - centre);
    // An outline tends to lie at a fixed share of the lightness just inside it.
    if (ring < 8) cues[to++] = centre / (greaterOf(greaterOf(high, -low), Math.abs(centre)) + faint);
  }
  return to;
}

/** Writes a row of cues for each of these cells. Contrast under `faint`, in levels of 255, is not magnified. */
export function writeCues(
  { width, stride, levels, energy }: Pyramid,
  cells: Int32Array,
  faint: number,
  cues: Float32Array,
): void {
  const [lightness] = levels;
  const [, fine, middle] = lightness;
  // One of each two opposite points.
  const rings = new Int32Array(4 * RINGS.length).map((_, i) => {
    const [radius, angle] = [RINGS[i >> 2], ((i % 4) * Math.PI) / 4];
    return Math.round(radius * Math.sin(angle)) * stride + Math.round(radius * Math.cos(angle));
  });
  const corner = MARGIN * stride + MARGIN;
  for (let i = 0, to = 0; i < cells.length; i++) {
    const row = (cells[i] / width) | 0;
    const at = row * stride + cells[i] - row * width + corner;
    const contrast = Math.sqrt(Math.abs(energy[at]) + faint * faint);
    const gain = 1 / contrast;
    cues[to++] = Math.log(contrast / faint);
    cues[to++] = Math.log(1 + Math.abs(fine[at]) / faint);
    for (let level = 0; level < LEVELS.length; level++, to += 4) {
      const { spacing } = LEVELS[level];
      writeJet(cues, to, lightness[level], at, spacing, spacing * stride, gain);
    }

    to = writeProfiles(cues, to, fine, middle, at, stride, gain);
    to = writeRings(cues, to, fine, rings, at, gain, faint);
    for (let channel = 1; channel < levels.length; channel++) {
      for (let k = 0; k < SIDE_LEVELS.length; k++, to += 4) {
        const { spacing } = LEVELS[SIDE_LEVELS[k]];
        writeJet(cues, to, levels[channel][SIDE_LEVELS[k]], at, spacing, spacing * stride, gain);
      }
    }
  }
}
