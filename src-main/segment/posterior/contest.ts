// Where several objects may hold a pixel, they share it draw by draw: the one with the highest latent value keeps
// its soft label, and the others divide what is left. So in every draw, and in the mean, the labels sum to at most 1.
import { clamp } from '../../evidence/image/region';
import type { Size } from '../../geometry';
import { floats } from '../../kernels/scratch-planes';
import { credibleBand } from '../../sampler/quantile';
import { FULL_SCALE } from '../planes';
import type { View } from '../settings';
import { cdfOfSum } from './probits';
import type { Latent } from './latent';
import type { Summary } from './object-maps';

export interface Contender {
  readonly latent: Latent;
  readonly summary: Summary;
}

/** An object with less probability at a pixel is simply given what the others leave, in 16 bits. */
const CONTENDING = 0.02 * FULL_SCALE;
/** Pixels shared out at a time, which bounds the memory. */
const BATCH = 4096;

const indexIn = ({ pixels }: Latent, x: number, y: number): number =>
  (y - pixels.y) * pixels.width + x - pixels.x;

/** A load sums the probabilities at a pixel, which stay under this, and adds this for each contending object. */
const CONTENDER = 2 ** 24;

function addLoad(loads: Uint32Array, width: number, { pixels }: Latent, probability: Uint16Array): void {
  for (let row = 0, i = 0; row < pixels.height; row++) {
    const start = (pixels.y + row) * width + pixels.x;
    for (let place = start; place < start + pixels.width; place++, i++)
      loads[place] += probability[i] >= CONTENDING ? CONTENDER + probability[i] : probability[i];
  }
}

function overloaded(
  loads: Uint32Array,
  width: number,
  { pixels }: Latent,
  probability: Uint16Array,
): number[] {
  const places: number[] = [];
  for (let row = 0, i = 0; row < pixels.height; row++) {
    const start = (pixels.y + row) * width + pixels.x;
    for (let place = start; place < start + pixels.width; place++, i++)
      if (loads[place] > CONTENDER + FULL_SCALE && probability[i] > 0) places.push(place);
  }
  return places;
}

/** By pixel of the frame, the objects that have some probability there, wherever two contend or it sums to over 1. */
function overlapsOf(all: readonly Contender[], { width, height }: Size): Map<number, number[]> {
  const overlaps = new Map<number, number[]>();
  if (all.length < 2) return overlaps;
  const plane = floats(width * height);
  const loads = new Uint32Array(plane.buffer, plane.byteOffset, plane.length);
  for (const { latent, summary } of all) addLoad(loads, width, latent, summary.probability);
  all.forEach(({ latent, summary }, k) => {
    for (const place of overloaded(loads, width, latent, summary.probability))
      if (!overlaps.get(place)?.push(k)) overlaps.set(place, [k]);
  });
  return overlaps;
}

/** The latent values at some pixels of the frame, as (draw, pixel). An object with fewer draws repeats them. */
function valuesAt(latent: Latent, places: readonly number[], width: number, count: number): Float32Array {
  const { window, draws, offsets } = latent;
  const [values, vertices] = [new Float32Array(count * places.length), window.width * window.height];
  for (let k = 0; k < places.length; k++) {
    const x = places[k] % width;
    const y = (places[k] - x) / width;
    const column = clamp((x + 0.5 - window.x) / window.stepX - 0.5, 0, window.width - 1);
    const row = clamp((y + 0.5 - window.y) / window.stepY - 0.5, 0, window.height - 1);
    const across = column % 1;
    const down = row % 1;
    const corner = Math.floor(row) * window.width + Math.floor(column);
    const right = Math.ceil(across);
    const below = Math.ceil(down) * window.width;
    const offset = offsets[indexIn(latent, x, y)];
    for (let draw = 0; draw < count; draw++) {
      const at = (draw % latent.count) * vertices + corner;
      const upper = draws[at] + across * (draws[at + right] - draws[at]);
      const lower = draws[at + below] + across * (draws[at + below + right] - draws[at + below]);
      values[draw * places.length + k] = offset + upper + down * (lower - upper);
    }
  }
  return values;
}

function jointLabels(values: readonly Float32Array[], alone: readonly Uint16Array[]): Float32Array[] {
  const joint = alone.map((labels) => new Float32Array(labels));
  for (let i = 0; i < values[0].length; i++) {
    let winner = 0;
    let sum = alone[0][i];
    for (let k = 1; k < values.length; k++) {
      if (values[k][i] > values[winner][i]) winner = k;
      sum += alone[k][i];
    }
    if (sum <= FULL_SCALE) continue;
    const share = (FULL_SCALE - alone[winner][i]) / (sum - alone[winner][i]);
    for (let k = 0; k < values.length; k++) if (k !== winner) joint[k][i] *= share;
  }
  return joint;
}

function shareOut(rivals: readonly Contender[], places: readonly number[], width: number, view: View): void {
  const count = Math.max(...rivals.map(({ latent }) => latent.count));
  const values = rivals.map(({ latent }) => valuesAt(latent, places, width, count));
  const alone = values.map((own) => cdfOfSum(own));
  const cut = view.threshold * FULL_SCALE;
  jointLabels(values, alone).forEach((labels, k) => {
    const { latent, summary } = rivals[k];
    const [lower, upper] = credibleBand(labels, places.length, view.level);
    if (summary.moments.length < 3 * count) repeatMoments(summary, count);
    const { moments } = summary;
    for (let p = 0; p < places.length; p++) {
      const x = places[p] % width;
      const y = (places[p] - x) / width;
      let sum = 0;
      for (let draw = 0, at = p; draw < count; draw++, at += places.length) {
        sum += labels[at];
        if (labels[at] > cut || alone[k][at] <= cut) continue;
        moments[3 * draw] -= 1;
        moments[3 * draw + 1] -= x - latent.pixels.x;
        moments[3 * draw + 2] -= y - latent.pixels.y;
      }
      const i = indexIn(latent, x, y);
      summary.probability[i] = sum / count;
      summary.lower[i] = lower[p];
      summary.upper[i] = upper[p];
    }
  });
}

function repeatMoments(summary: Summary, count: number): void {
  const old = summary.moments;
  summary.moments = new Float64Array(3 * count).map((_, i) => old[i % old.length]);
}

const probabilityAt = ({ latent, summary }: Contender, place: number, width: number): number =>
  summary.probability[indexIn(latent, place % width, Math.floor(place / width))];

/** Pixels by the objects that contend for them. */
function contestsIn(
  overlaps: Map<number, number[]>,
  all: readonly Contender[],
  width: number,
): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  overlaps.forEach((objects, place) => {
    const contending = objects.filter((k) => probabilityAt(all[k], place, width) >= CONTENDING);
    if (contending.length > 1 && !groups.get(contending.join())?.push(place))
      groups.set(contending.join(), [place]);
  });
  return groups;
}

/** Gives each object at a pixel no more than the likelier ones leave. */
function cap(objects: Contender[], place: number, width: number): void {
  let left = FULL_SCALE;
  if (objects.reduce((sum, own) => sum + probabilityAt(own, place, width), 0) <= FULL_SCALE) return;
  objects.sort((a, b) => probabilityAt(b, place, width) - probabilityAt(a, place, width));
  for (const {
    latent,
    summary: { probability, lower },
  } of objects) {
    const i = indexIn(latent, place % width, Math.floor(place / width));
    left -= probability[i] = Math.min(probability[i], left);
    lower[i] = Math.min(lower[i], left + probability[i]);
  }
}

/** Changes the summaries, in place, into those of the joint draws. */
export function contest(all: readonly Contender[], frame: Size, view: View): void {
  const [overlaps, { width }] = [overlapsOf(all, frame), frame];
  for (const [name, places] of contestsIn(overlaps, all, width)) {
    const rivals = name.split(',').map((k) => all[Number(k)]);
    for (let start = 0; start < places.length; start += BATCH)
      shareOut(rivals, places.slice(start, start + BATCH), width, view);
  }
  overlaps.forEach((objects, place) =>
    cap(
      objects.map((k) => all[k]),
      place,
      width,
    ),
  );
}
