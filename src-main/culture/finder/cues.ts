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
const ALL_LEVELS = [...LEVELS.keys()];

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

/** So many cues come first, and are not divided by the contrast. */
const UNSCALED = 4;
const OF_LIGHTNESS = UNSCALED + 4 * LEVELS.length + ALONG.length + 2 * ACROSS.length + 3 * RINGS.length;

/** How many cues a cell has. */
export const cueCount = (channels: number): number => OF_LIGHTNESS + 4 * SIDE_LEVELS.length * (channels - 1);

/** The pyramid's `energy` at a cell of the sheet. */
export const energyAt = ({ width, stride, energy }: Pyramid, cell: number): number =>
  energy[(((cell / width) | 0) + MARGIN) * stride + (cell % width) + MARGIN];

/** Writes a plane's value, slope and two curvatures. Like the two functions below, it answers where the next cue goes. */
function writeJet(
  cues: Float32Array,
  to: number,
  plane: Float32Array,
  at: number,
  right: number,
  down: number,
): number {
  const centre = plane[at];
  const dx = plane[at + right] - plane[at - right];
  const dy = plane[at + down] - plane[at - down];
  const xx = plane[at + right] + plane[at - right] - 2 * centre;
  const yy = plane[at + down] + plane[at - down] - 2 * centre;
  const xy =
    plane[at + down + right] + plane[at - down - right] - plane[at + down - right] - plane[at - down + right];
  const spread = Math.sqrt((xx - yy) * (xx - yy) + 0.25 * xy * xy);
  cues[to] = centre;
  cues[to + 1] = Math.sqrt(dx * dx + dy * dy);
  cues[to + 2] = xx + yy + spread;
  cues[to + 3] = xx + yy - spread;
  return to + 4;
}

// The lesser and the greater of two numbers are (a + b -+ |a - b|) / 2 here: noise would make a branch unpredictable.

/** Writes lightness along the slope of `middle`, and the lesser and the greater of its two sides. */
function writeProfiles(
  cues: Float32Array,
  to: number,
  fine: Float32Array,
  middle: Float32Array,
  at: number,
  stride: number,
): number {
  // Adding this and truncating rounds an offset of either sign, and much faster than Math.round.
  const half = MARGIN + 0.5;
  const corner = MARGIN * stride + MARGIN;
  const dx = middle[at + 2] - middle[at - 2] + 1e-6;
  const dy = middle[at + 2 * stride] - middle[at - 2 * stride];
  const slope = Math.sqrt(dx * dx + dy * dy) || 1;
  const u = dx / slope;
  const v = dy / slope;
  for (let k = 0; k < ALONG.length; k++) {
    const offset = ((half + ALONG[k] * v) | 0) * stride + ((half + ALONG[k] * u) | 0) - corner;
    cues[to++] = fine[at + offset] - fine[at];
  }
  for (let k = 0; k < ACROSS.length; k++) {
    const offset = ((half + ACROSS[k] * u) | 0) * stride + ((half - ACROSS[k] * v) | 0) - corner;
    const mean = (fine[at + offset] + fine[at - offset]) / 2 - fine[at];
    const gap = Math.abs(fine[at + offset] - fine[at - offset]) / 2;
    cues[to++] = mean - gap;
    cues[to++] = mean + gap;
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
): number {
  for (let ring = 0; ring < rings.length; ring += 4) {
    let low = 1e3;
    let high = -1e3;
    let bridge = -1e3;
    for (let k = ring; k < ring + 4; k++) {
      const gap = Math.abs(fine[at + rings[k]] - fine[at - rings[k]]);
      const lesser = (fine[at + rings[k]] + fine[at - rings[k]] - gap) / 2 - fine[at];
      low = (low + lesser - Math.abs(low - lesser)) / 2;
      bridge = (bridge + lesser + Math.abs(bridge - lesser)) / 2;
      high = (high + lesser + gap + Math.abs(high - lesser - gap)) / 2;
    }
    cues[to++] = low;
    cues[to++] = high;
    cues[to++] = bridge;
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
  const depth = cueCount(levels.length);
  for (let i = 0; i < cells.length; i++) {
    const row = (cells[i] / width) | 0;
    const at = (row + MARGIN) * stride + cells[i] - row * width + MARGIN;
    const start = i * depth;
    let to = writeRings(cues, start + UNSCALED, fine, rings, at);
    to = writeProfiles(cues, to, fine, middle, at, stride);
    for (let channel = 0; channel < levels.length; channel++) {
      const wanted = channel === 0 ? ALL_LEVELS : SIDE_LEVELS;
      for (let k = 0; k < wanted.length; k++) {
        const { spacing } = LEVELS[wanted[k]];
        to = writeJet(cues, to, levels[channel][wanted[k]], at, spacing, spacing * stride);
      }
    }
    const centre = fine[at];
    const contrast = Math.sqrt(Math.abs(energy[at]) + faint * faint);
    cues[start] = Math.log(contrast / faint);
    cues[start + 1] = Math.log(1 + Math.abs(centre) / faint);
    // An outline tends to lie at a fixed share of the lightness just inside it, which the two inner rings reach.
    for (let ring = 0, low = start + UNSCALED; ring < 2; ring++, low += 3)
      cues[start + 2 + ring] =
        centre / (Math.max(centre + cues[low + 1], -centre - cues[low], Math.abs(centre)) + faint);
    for (let k = start + UNSCALED, gain = 1 / contrast; k < to; k++) cues[k] *= gain;
  }
}
