// Where several objects may hold a pixel, they share it draw by draw: the one with the highest latent value keeps
// its soft label, and the others divide what is left. So in every draw, and in the mean, the labels sum to at most 1.
import { clamp } from '../../evidence/image/region';
import { commonBox } from '../../geometry';
import { credibleBand } from '../../sampler/quantile';
import { FULL_SCALE } from '../planes';
import type { View } from '../settings';
import { cdfOfSum } from './labels';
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

/** By pixel of the frame, the objects that have some probability there, wherever two have. */
function overlapsOf(all: readonly Contender[], width: number): Map<number, number[]> {
  const overlaps = new Map<number, number[]>();
  all.forEach((a, first) => {
    for (let second = first + 1; second < all.length; second++) {
      const b = all[second];
      const box = commonBox(a.latent.pixels, b.latent.pixels);
      for (let y = box.y; y < box.y + box.height; y++) {
        for (
          let x = box.x, i = indexIn(a.latent, x, y), j = indexIn(b.latent, x, y);
          x < box.x + box.width;
          x++, i++, j++
        ) {
          if (!a.summary.probability[i] || !b.summary.probability[j]) continue;
          const known = overlaps.get(y * width + x);
          if (!known) overlaps.set(y * width + x, [first, second]);
          else if (known[0] === first) known.push(second);
        }
      }
    }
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

/** Changes the summaries, in place, into those of the joint draws. */
export function contest(all: readonly Contender[], width: number, view: View): void {
  const overlaps = overlapsOf(all, width);
  const probabilityAt = (k: number, place: number): number =>
    all[k].summary.probability[indexIn(all[k].latent, place % width, Math.floor(place / width))];
  const groups = new Map<string, number[]>();
  for (const [place, objects] of overlaps) {
    const contending = objects.filter((k) => probabilityAt(k, place) >= CONTENDING);
    const name = contending.join();
    if (contending.length > 1) (groups.get(name) ?? groups.set(name, []).get(name))?.push(place);
  }
  for (const [name, places] of groups) {
    const rivals = name.split(',').map((k) => all[Number(k)]);
    for (let start = 0; start < places.length; start += BATCH)
      shareOut(rivals, places.slice(start, start + BATCH), width, view);
  }
  for (const [place, objects] of overlaps) {
    let left = FULL_SCALE;
    for (const k of objects.sort((a, b) => probabilityAt(b, place) - probabilityAt(a, place))) {
      const { probability, lower } = all[k].summary;
      const i = indexIn(all[k].latent, place % width, Math.floor(place / width));
      left -= probability[i] = Math.min(probability[i], left);
      lower[i] = Math.min(lower[i], left + probability[i]);
    }
  }
}
