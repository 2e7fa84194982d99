// Attention: each cell takes the labels of the remembered cells that are most like it.
import { floats, unsetFloats } from '../../kernels/scratch-planes';
import { infer } from '../../networks/infer';
import { strided } from '../features/close-up';
import { EMBEDDING_DEPTH, type Features } from '../features/features';
import { gathered, quantize, scaled } from '../image/filters';
import type { Region } from '../image/region';
import type { Shift } from '../motion/shift';

/** Remembered cells of one frame, in an order in which any first part is spread evenly. */
export interface Bank {
  readonly embedding: Uint8Array;
  /** Each cell's share of the object, and of whatever it is told apart from. */
  readonly labels: readonly [Float32Array, Float32Array];
  /** x and y of each cell, in pixels from the object's anchor. */
  readonly places: Float32Array;
}

/** A bank, and how many of its cells take part. */
export type Portion = readonly [Bank, number];

/** A bank holds each component of the embedding as a byte. */
const BYTE = { gain: 200, zero: 128 };
/** The attention's inverse temperature. The encoder was trained at it. */
const SHARPNESS = 20;
/** What lying one radius away costs a remembered cell, in the attention's logits. */
const DISTANCE_COST = 3;
/** A prime: stepping by it visits every cell once. */
const SCRAMBLE = 617;

function placesOf({ x, y, stepX, stepY, width }: Region, cells: Int32Array, anchor: Shift): Float32Array {
  const places = floats(2 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    places[2 * i] = x + ((cells[i] % width) + 0.5) * stepX - anchor.x;
    places[2 * i + 1] = y + (Math.floor(cells[i] / width) + 0.5) * stepY - anchor.y;
  }
  return places;
}

function everyCell(count: number, step: number): Int32Array {
  const cells = new Int32Array(count);
  for (let i = 0; i < count; i++) cells[i] = (i * step) % count;
  return cells;
}

/** All cells, in an order in which any first part is spread evenly. */
const spreadCells = (count: number): Int32Array => everyCell(count, SCRAMBLE);

/** Of the given cells of stride 8, or of all. */
export function bankOf(
  { region, embedding }: Omit<Features, 'detail'>,
  labels: Bank['labels'],
  anchor: Shift,
  cells = spreadCells(labels[0].length),
): Bank {
  return {
    embedding: quantize(gathered(embedding, cells, EMBEDDING_DEPTH), BYTE.gain, BYTE.zero),
    labels: [gathered(labels[0], cells), gathered(labels[1], cells)],
    places: placesOf(strided(region, 8), cells, anchor),
  };
}

/** Four terms for each place, such that a query's times a key's is minus the cost of their distance. */
function distanceTerms(places: Float32Array, radius: number, isQuery: boolean): Float32Array {
  const terms = floats(2 * places.length);
  for (let i = 0; i < places.length; i += 2) {
    const x = places[i] / radius;
    const y = places[i + 1] / radius;
    terms[2 * i] = isQuery ? x : 2 * DISTANCE_COST * x;
    terms[2 * i + 1] = isQuery ? y : 2 * DISTANCE_COST * y;
    terms[2 * i + (isQuery ? 2 : 3)] = 1;
    terms[2 * i + (isQuery ? 3 : 2)] = -DISTANCE_COST * (x * x + y * y);
  }
  return terms;
}

/**
 * For each cell of stride 8: the votes for the two labels, and its best likeness to any remembered cell, from
 * -1 to 1. With `near`, remembered cells count less the further they lay from that place on the object.
 */
export async function readOut(
  { region, embedding }: Omit<Features, 'detail'>,
  portions: readonly Portion[],
  near?: { readonly anchor: Shift; readonly radius: number },
): Promise<Float32Array[]> {
  const count = embedding.length / EMBEDDING_DEPTH;
  const sizes = portions.map(([bank, most]) => Math.min(Math.floor(most), bank.labels[0].length));
  const total = sizes.reduce((a, b) => a + b);
  const [bytes, places, values] = [EMBEDDING_DEPTH, 2, 2].map((depth) => unsetFloats(total * depth));
  let at = 0;
  portions.forEach(([bank], b) => {
    bytes.set(bank.embedding.subarray(0, sizes[b] * EMBEDDING_DEPTH), at * EMBEDDING_DEPTH);
    places.set(bank.places.subarray(0, 2 * sizes[b]), 2 * at);
    bank.labels.forEach((plane, kind) => values.set(plane.subarray(0, sizes[b]), kind * total + at));
    at += sizes[b];
  });
  const gain = SHARPNESS / BYTE.gain;
  const [queryTerms, keyTerms] = near
    ? [
        distanceTerms(placesOf(strided(region, 8), everyCell(count, 1), near.anchor), near.radius, true),
        distanceTerms(places, near.radius, false),
      ]
    : [floats(4 * count), floats(4 * total)];
  const { readout, best } = await infer('attention', {
    queries: { data: embedding, dims: [count, EMBEDDING_DEPTH] },
    queriesExtra: { data: queryTerms, dims: [count, 4] },
    keys: { data: scaled(bytes, gain, -gain * BYTE.zero), dims: [total, EMBEDDING_DEPTH] },
    keysExtra: { data: keyTerms, dims: [total, 4] },
    values: { data: values, dims: [2, total] },
  });
  return [
    readout.data.subarray(0, count),
    readout.data.subarray(count),
    scaled(best.data, 1 / SHARPNESS, 0, -1),
  ];
}
