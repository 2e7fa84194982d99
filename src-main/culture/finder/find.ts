// Finds the objects of one frame with a fitted finder.
import { blur, mixed, quantize, scaled } from '../../evidence/image/filters';
import {
  cellCount,
  clamp,
  frameBounds,
  regionOver,
  type Region,
  type Size,
} from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { SURE } from '../../evidence/score';
import { floats, unsetFloats } from '../../kernels/scratch-planes';
import { stencilsByValue } from '../../marks/stencil';
import type { Frame } from '../../media/clip';
import { cellOf, type Cell } from '../cell';
import { basinsOf } from './basins';
import { energyAt, pyramidOf, writeCues } from './cues';
import { activationsFor, forward, OUTPUTS, type Perceptron } from './perceptron';
import { sheetOf, type Lens, type Sheet } from './sheet';

/** Every so many cells are looked at first, and the rest only around those whose log-odds are over the floor.
 * Log-odds as far from 0 as `sure` need no closer look. */
const SURVEY = { spacing: 4, floor: -3, sure: 1 };
const ROWS_AT_ONCE = 512;
/** An object has at least this share of a typical example's area. */
const LEAST_AREA = 0.1;
/** A hole has at most so many cells, and none with log-odds under these. */
const HOLE = { cells: 40, odds: -4 };
/** A byte of `Finding.odds` is log-odds times this, plus 128. */
export const ODDS_GAIN = 127 / SURE;

export interface Finder extends Lens {
  readonly perceptron: Perceptron;
  /** In levels of 255: contrast that is too faint to mean anything. */
  readonly faint: number;
  /** Where the energy of detail is under this, there is surely no object. */
  readonly plain: number;
  /** The depth of the examples' limbs, such as a fish's tail. */
  readonly limb: number;
  /** In pixels: the median of the examples. */
  readonly area: number;
}

/** For each cell of the grid: the log-odds that it is in an object, and how deep, from 0 at an outline to 1. */
export interface Reading {
  readonly inside: Float32Array;
  readonly depth: Float32Array;
}

export interface Finding {
  readonly cells: readonly Cell[];
  /** `Reading.inside` in bytes. */
  readonly odds: Uint8Array;
}

/** The cells near those of the lattice that may be in an object, as the two colours of a chessboard. */
function cellsAround(lattice: readonly number[], inside: Float32Array, { width, height }: Size): number[][] {
  const [isListed, colours] = [new Uint8Array(inside.length), [[], []] as number[][]];
  for (const cell of lattice) isListed[cell] = 1;
  for (const cell of lattice) {
    if (inside[cell] <= SURVEY.floor) continue;
    const x = cell % width;
    const y = (cell / width) | 0;
    // An object may reach past a neighbour on the lattice that is none, but only if this cell is plainly in it.
    const reach = inside[cell] > 0 ? SURVEY.spacing : SURVEY.spacing - 1;
    for (let row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
      for (let column = Math.max(0, x - reach); column <= Math.min(width - 1, x + reach); column++) {
        if (!isListed[row * width + column]) colours[(row + column) & 1].push(row * width + column);
        isListed[row * width + column] = 1;
      }
    }
  }
  return colours;
}

/** Gives a cell the mean of its four neighbours if they are all sure of one thing. Answers whether it did. */
function isFilledIn(cell: number, { inside, depth }: Reading, { width }: Size): boolean {
  const x = cell % width;
  if (x === 0 || x === width - 1 || cell < width || cell >= inside.length - width) return false;
  const side = Math.sign(inside[cell - 1]);
  if (
    Math.min(
      side * inside[cell - 1],
      side * inside[cell + 1],
      side * inside[cell - width],
      side * inside[cell + width],
    ) < SURVEY.sure
  )
    return false;
  inside[cell] = (inside[cell - 1] + inside[cell + 1] + inside[cell - width] + inside[cell + width]) / 4;
  depth[cell] = (depth[cell - 1] + depth[cell + 1] + depth[cell - width] + depth[cell + width]) / 4;
  return true;
}

export function read(sheet: Sheet, { perceptron, faint, plain }: Finder): Reading {
  const { width, height } = sheet;
  const pyramid = pyramidOf(sheet);
  const [inside, depth] = [unsetFloats(width * height).fill(-SURE), floats(width * height)];
  const cues = unsetFloats(ROWS_AT_ONCE * perceptron.gains.length);
  const activations = activationsFor(perceptron, ROWS_AT_ONCE);
  const readAt = (all: readonly number[]): void => {
    for (let start = 0; start < all.length; start += ROWS_AT_ONCE) {
      const cells = Int32Array.from(all.slice(start, start + ROWS_AT_ONCE));
      writeCues(pyramid, cells, faint, cues);
      const logits = forward(perceptron, cues, cells.length, activations);
      for (let i = 0; i < cells.length; i++) {
        inside[cells[i]] = Math.max(-SURE, Math.min(SURE, logits[OUTPUTS * i]));
        depth[cells[i]] = 1 / (1 + Math.exp(-logits[OUTPUTS * i + 1]));
      }
    }
  };
  const lattice: number[] = [];
  for (let y = 0; y < height; y += SURVEY.spacing)
    for (let cell = y * width; cell < (y + 1) * width; cell += SURVEY.spacing)
      if (energyAt(pyramid, cell) >= plain) lattice.push(cell);
  readAt(lattice);
  const [even, odd] = cellsAround(lattice, inside, sheet);
  readAt(even);
  readAt(odd.filter((cell) => !isFilledIn(cell, { inside, depth }, sheet)));
  return { inside, depth: mixed(blur(depth, sheet, 1), 0.8, depth, 0.2) };
}

/** Each pixel whose log-odds are positive takes the basin that weighs most among the four cells around it. */
function labelsOfPixels(labels: Int32Array, inside: Float32Array, grid: Region, frame: Size): Int32Array {
  if (cellCount(grid) === cellCount(frame)) return labels;
  const odds = resampleField({ region: grid, data: inside }, regionOver(frameBounds(frame), 1));
  const [pixels, around, weights] = [new Int32Array(odds.length), new Int32Array(4), new Float32Array(4)];
  for (let i = 0; i < odds.length; i++) {
    if (odds[i] <= 0) continue;
    const u = clamp(((i % frame.width) + 0.5) / grid.stepX - 0.5, 0, grid.width - 1);
    const v = clamp((((i / frame.width) | 0) + 0.5) / grid.stepY - 0.5, 0, grid.height - 1);
    for (let k = 0, most = 0; k < 4; k++) {
      const column = k & 1 ? Math.ceil(u) : u | 0;
      const row = k & 2 ? Math.ceil(v) : v | 0;
      around[k] = labels[row * grid.width + column];
      weights[k] = (k & 1 ? u - (u | 0) : 1 - u + (u | 0)) * (k & 2 ? v - (v | 0) : 1 - v + (v | 0));
      let weight = 0;
      for (let other = 0; other <= k; other++) if (around[other] === around[k]) weight += weights[other];
      if (!around[k] || weight <= most) continue;
      most = weight;
      pixels[i] = around[k];
    }
  }
  return pixels;
}

/** The log-odds, but just positive in the small holes of the foreground where the finder is not sure of ground. */
function withoutHoles(odds: Float32Array, { width, height }: Size): Float32Array {
  const [filled, seen] = [scaled(odds, 1), new Uint8Array(odds.length)];
  for (let start = 0; start < odds.length; start++) {
    if (odds[start] > 0 || odds[start] < HOLE.odds || seen[start]) continue;
    const gap = [start];
    let isEnclosed = true;
    seen[start] = 1;
    for (const cell of gap) {
      const [x, y] = [cell % width, (cell / width) | 0];
      if (x === 0 || y === 0 || x === width - 1 || y === height - 1) isEnclosed = false;
      else {
        for (const next of [cell - width, cell - 1, cell + 1, cell + width]) {
          if (odds[next] < HOLE.odds) isEnclosed = false;
          else if (odds[next] <= 0 && !seen[next]) seen[gap[gap.push(next) - 1]] = 1;
        }
      }
    }
    if (isEnclosed && gap.length <= HOLE.cells) for (const cell of gap) filled[cell] = 0.5;
  }
  return filled;
}

export function findingOf(
  { inside: odds, depth }: Reading,
  { grid, area, limb }: Finder,
  frame: Size,
): Finding {
  const inside = withoutHoles(odds, grid);
  const { labels, peaks } = basinsOf(inside, depth, grid, limb);
  const [sureness, sizes] = [new Float64Array(peaks.length), new Float64Array(peaks.length)];
  for (let i = 0; i < labels.length; i++) {
    if (!labels[i]) continue;
    sureness[labels[i]] += 1 / (1 + Math.exp(-inside[i]));
    sizes[labels[i]]++;
  }
  const size = { width: frame.width, height: frame.height };
  const cells = [...stencilsByValue(labelsOfPixels(labels, inside, grid, size), size)]
    .filter(([, mask]) => mask.area >= LEAST_AREA * area)
    .map(([basin, mask]) => cellOf(mask, 1 - (sureness[basin] / sizes[basin]) * Math.sqrt(peaks[basin])));
  return { cells, odds: quantize(inside, ODDS_GAIN, 128) };
}

export const findCells = (frame: Frame, finder: Finder): Finding =>
  findingOf(read(sheetOf(frame, finder), finder), finder, frame);
