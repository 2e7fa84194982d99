// What a track knows of its object's looks: from its keys, which stay, and from recent frames, which fade.
import { colourHistograms, colourOdds } from '../appearance/colour';
import { bankOf, readOut, type Bank, type Portion } from '../appearance/readout';
import { normalEquations, regress, regressors, solveRidge, thinned } from '../appearance/ridge';
import { everyOtherCell, strided } from '../features/close-up';
import type { Features } from '../features/features';
import { addScaled, gathered, mixed, multiplied, scaled, sumOf } from '../image/filters';
import { clamp, type Field, type Size } from '../image/region';
import { resampleField } from '../image/resample';
import type { Shift } from '../motion/shift';
import { MEMORY } from './settings';

/** A close-up, described but not yet labelled: that waits until the objects have competed for its pixels. */
export interface Description {
  /** Thinned to stride 8. */
  readonly features: Features;
  /** Colour bins at stride 2. */
  readonly bins: Uint16Array;
}

/** Sums over a frame's labelled cells, which can be averaged over frames. */
interface Statistics {
  readonly equations: Float32Array;
  readonly histograms: Float32Array;
}

/** One labelled frame. */
export interface MemoryFrame extends Statistics {
  readonly bank: Bank;
}

export interface Memory {
  /** The track's own key first. */
  readonly keys: readonly MemoryFrame[];
  readonly running: Statistics;
  /** The newest first, and ever further apart. `serial` counts the frames learnt. */
  readonly recent: readonly { readonly serial: number; readonly bank: Bank }[];
  /** Regressions for the object from keys and recent frames, for its rivals, from the keys, and from the last frame. */
  readonly coefficients: Readonly<Record<'object' | 'rivals' | 'keys' | 'latest', Float32Array>>;
}

function everyOtherBin(bins: Uint16Array, { width, height }: Size): Uint16Array {
  const sparse = new Uint16Array(bins.length / 4);
  for (let row = 0, i = 0; row < height; row += 2)
    for (let column = 0; column < width; column += 2) sparse[i++] = bins[row * width + column];
  return sparse;
}

export const describe = (features: Features, bins: Uint16Array): Description => ({
  features: thinned(features),
  bins: everyOtherBin(bins, features.region),
});

/** `object` and `rivals` hold each cell's share, at stride 2. */
export async function label(
  seen: Description,
  object: Field,
  rivals: Field,
  anchor: Shift,
): Promise<MemoryFrame> {
  const { region } = seen.features;
  // Cells of stride 8 are point samples, so their labels are averaged over less than a whole cell.
  const fine = strided(region, 4);
  const cells = everyOtherCell(fine);
  const [own, other] = [object, rivals].map((field) => gathered(resampleField(field, fine), cells));
  const share = clamp(sumOf(own) / own.length, 0.02, 0.98);
  const rest = scaled(addScaled(other, own, -1), 1, 1);
  const weights = mixed(
    own,
    MEMORY.objectWeight / share / own.length,
    rest,
    (1 - MEMORY.objectWeight) / (1 - share) / own.length,
  );
  const background = scaled(object.data, -1, 1);
  return {
    bank: bankOf(seen.features, [own, other], anchor),
    equations: await normalEquations(regressors(seen.features), weights, [
      scaled(own, 2, -1),
      scaled(other, 2),
    ]),
    histograms: colourHistograms(seen.bins, object.data, background),
  };
}

const mix = (a: Float32Array, b: Float32Array, share: number): Float32Array => mixed(a, 1 - share, b, share);

const meanOver = (frames: readonly Statistics[], name: keyof Statistics): Float32Array =>
  frames.map((frame) => frame[name]).reduce((mean, next, i) => mix(mean, next, 1 / (i + 1)));

/** The memory with one more frame. The first is the track's key, and comes with any other keys of the object. */
export function remember(memory: Memory | null, frame: MemoryFrame, guides: readonly MemoryFrame[]): Memory {
  const keys = memory?.keys ?? [frame, ...guides];
  const { equations, histograms } = memory?.running ?? frame;
  const running = {
    equations: mix(equations, frame.equations, MEMORY.learningRate),
    histograms: mix(histograms, frame.histograms, MEMORY.learningRate),
  };
  const serial = (memory?.recent[0].serial ?? -1) + 1;
  // A frame stays for twice the largest power of two in its serial, which keeps one frame for each power.
  const stays = (older: number): boolean =>
    serial - older < Math.min(2 * (older & -older) || Infinity, MEMORY.longestInterval);
  const older = memory?.recent.filter((entry) => stays(entry.serial)) ?? [];
  const fromKeys = meanOver(keys, 'equations');
  const [object, rivals] = solveRidge(mix(running.equations, fromKeys, MEMORY.keyShare));
  return {
    keys,
    running,
    recent: [{ serial, bank: frame.bank }, ...older],
    coefficients: {
      object,
      rivals,
      keys: memory?.coefficients.keys ?? solveRidge(fromKeys)[0],
      latest: solveRidge(frame.equations)[0],
    },
  };
}

/** The memory without all that was learnt since the keys. */
export const keysAlone = ({ keys: [key, ...guides] }: Memory): Memory => remember(null, key, guides);

export const keyPortions = ({ keys }: Memory): Portion[] =>
  keys.map(({ bank }) => [bank, MEMORY.cells.keys / keys.length]);

/** From 0 to 1, from a readout of the keys: how surely each cell is one that they know as the object. */
export const familiarCells = (vote: Float32Array, likeness: Float32Array): Float32Array =>
  multiplied(vote, scaled(likeness, 2, -0.6, 0, 1));

/** What the memory says of a new close-up. */
export interface Recollection {
  /** At stride 1. */
  readonly colour: Float32Array;
  /** At stride 4, in the order of `Memory.coefficients`. */
  readonly regressions: readonly Float32Array[];
  /** At stride 8: what `readOut` gives for the keys, for recent frames, and for their nearby cells. */
  readonly readouts: readonly Float32Array[];
}

export async function recall(
  memory: Memory,
  features: Features,
  bins: Uint16Array,
  near: { readonly anchor: Shift; readonly radius: number },
): Promise<Recollection> {
  const { recent, coefficients } = memory;
  const placed = recent.filter(({ serial }) => recent[0].serial - serial < MEMORY.placeFrames);
  const readouts = [
    await readOut(features, keyPortions(memory)),
    await readOut(
      features,
      recent.map(({ bank }, i) => [bank, i ? MEMORY.cells.older : MEMORY.cells.last]),
    ),
    await readOut(
      features,
      placed.map(({ bank }, i) => [bank, i ? MEMORY.cells.olderNear : MEMORY.cells.lastNear]),
      near,
    ),
  ];
  return {
    colour: colourOdds(
      bins,
      mix(memory.running.histograms, meanOver(memory.keys, 'histograms'), MEMORY.keyShare),
    ),
    regressions: [coefficients.object, coefficients.rivals, coefficients.keys, coefficients.latest].map(
      (own) => regress(features, own),
    ),
    readouts: readouts.flat(),
  };
}
