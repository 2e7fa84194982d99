// What a track knows of its object's looks: from its keys, which stay, and from recent frames, which fade.
import { colourHistograms, colourOdds } from '../appearance/colour';
import { bankOf, joinedBanks, readOut, spreadCells, type Bank, type Portion } from '../appearance/readout';
import { normalEquations, regress, regressors, solveRidge, thinned } from '../appearance/ridge';
import { everyOtherCell, strided } from '../features/close-up';
import type { Features } from '../features/features';
import { addScaled, gathered, mixed, multiplied, scaled, sumOf } from '../image/filters';
import { clamp, type Field, type Size } from '../image/region';
import { resampleField } from '../image/resample';
import type { Shift } from '../motion/shift';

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

/** The labelled cells that one or more corrections changed, the newest first. */
export type Amendment = Omit<MemoryFrame, 'histograms'>;

export interface Memory {
  /** The newest first. */
  readonly keys: readonly MemoryFrame[];
  /** What gestures changed in tracked masks. Only those cells count as keys' do: the rest may be as wrong as before. */
  readonly amendments: Amendment | null;
  readonly running: Statistics;
  /** The newest first, and ever further apart. `serial` counts the frames learnt. */
  readonly recent: readonly { readonly serial: number; readonly bank: Bank }[];
  /** Regressions for the object from keys and recent frames, for its rivals, from the keys, and from the last frame. */
  readonly coefficients: Readonly<Record<'object' | 'rivals' | 'keys' | 'latest', Float32Array>>;
}

const MOST_KEYS = 3;
/** The keys' share of the regression and the histograms, and a new frame's share of the rest, by its kind. */
const KEY_SHARE = 0.35;
const LEARNING_RATE = { tracked: 0.15, amended: 0.4, key: 0.85 };
/** An amended cell's weight in the keys' regression, against a key's own; and what older amendments keep of theirs. */
const AMENDMENT = { weight: 3, kept: 0.8 };
/** The object's share of the regression's weight, however few its cells. */
const OBJECT_WEIGHT = 0.35;
/** The longest interval between remembered frames. */
const LONGEST_INTERVAL = 64;
/** Cells that take part in a readout: of all keys, of the last frame, and of each older one. */
const CELLS = { keys: 1024, amended: 192, last: 448, older: 96, lastNear: 320, olderNear: 160 };
/** Places on the object are trusted for this many frames. */
const PLACE_FRAMES = 32;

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

/** `object` and `rivals` hold each cell's share, at stride 2. With `among`, only its cells count, as far as it says. */
export async function label(
  seen: Description,
  object: Field,
  rivals: Field,
  anchor: Shift,
  among?: Field,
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
    OBJECT_WEIGHT / share / own.length,
    rest,
    (1 - OBJECT_WEIGHT) / (1 - share) / own.length,
  );
  const background = scaled(object.data, -1, 1);
  const counted = among && gathered(resampleField(among, fine), cells);
  return {
    bank: bankOf(
      seen.features,
      [own, other],
      anchor,
      counted && spreadCells(counted.length).filter((i) => counted[i] > 0.5),
    ),
    equations: await normalEquations(
      regressors(seen.features),
      counted ? multiplied(weights, counted) : weights,
      [scaled(own, 2, -1), scaled(other, 2)],
    ),
    histograms: colourHistograms(seen.bins, object.data, background),
  };
}

const mix = (a: Float32Array, b: Float32Array, share: number): Float32Array => mixed(a, 1 - share, b, share);

const meanOver = (frames: readonly Statistics[], name: keyof Statistics): Float32Array =>
  frames.map((frame) => frame[name]).reduce((mean, next, i) => mix(mean, next, 1 / (i + 1)));

function amended(older: Amendment | null, { bank, equations }: Amendment): Amendment {
  const weighted = scaled(equations, AMENDMENT.weight);
  return {
    bank: joinedBanks([[bank, CELLS.amended / 2], ...(older ? [[older.bank, CELLS.amended] as const] : [])]),
    equations: older ? addScaled(weighted, older.equations, AMENDMENT.kept) : weighted,
  };
}

/** What makes a frame more than a tracked one: it is a key, with any keys of other frames; or gestures amended it. */
export type Supervision = { readonly guides: readonly MemoryFrame[] } | { readonly amendment: Amendment };

/** The memory with one more frame. */
export function remember(memory: Memory | null, frame: MemoryFrame, supervision: Supervision | null): Memory {
  const isKey = supervision && 'guides' in supervision;
  const known = [
    ...(isKey ? [frame, ...(memory ? [frame] : supervision.guides)] : []),
    ...(memory?.keys ?? []),
  ];
  // A later key counts twice, since it may overrule the oldest. That one stays: it is the anchor.
  const keys = known.filter((_, i) => i < MOST_KEYS - 1 || i === known.length - 1);
  const amendments =
    supervision && !isKey
      ? amended(memory?.amendments ?? null, supervision.amendment)
      : (memory?.amendments ?? null);
  const rate = LEARNING_RATE[isKey ? 'key' : supervision ? 'amended' : 'tracked'];
  const { equations, histograms } = memory?.running ?? frame;
  const running = {
    equations: mix(equations, frame.equations, rate),
    histograms: mix(histograms, frame.histograms, rate),
  };
  const serial = (memory?.recent[0].serial ?? -1) + 1;
  // A frame stays for twice the largest power of two in its serial, which keeps one frame for each power.
  const stays = (older: number): boolean =>
    serial - older < Math.min(2 * (older & -older) || Infinity, LONGEST_INTERVAL);
  // What a key overrules must not vote.
  const older = isKey ? [] : (memory?.recent.filter((entry) => stays(entry.serial)) ?? []);
  const ofKeys = meanOver(keys, 'equations');
  const fromKeys = amendments ? addScaled(ofKeys, amendments.equations, 1) : ofKeys;
  const [object, rivals] = solveRidge(mix(running.equations, fromKeys, KEY_SHARE));
  return {
    keys,
    amendments,
    running,
    recent: [{ serial, bank: frame.bank }, ...older],
    coefficients: {
      object,
      rivals,
      keys: memory && !supervision ? memory.coefficients.keys : solveRidge(fromKeys)[0],
      latest: solveRidge(frame.equations)[0],
    },
  };
}

export const keyPortions = ({ keys, amendments }: Memory): Portion[] => [
  ...keys.map(({ bank }): Portion => [bank, CELLS.keys / keys.length]),
  ...(amendments ? [[amendments.bank, CELLS.amended] as const] : []),
];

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
  const placed = recent.filter(({ serial }) => recent[0].serial - serial < PLACE_FRAMES);
  const readouts = [
    await readOut(features, keyPortions(memory)),
    await readOut(
      features,
      recent.map(({ bank }, i) => [bank, i ? CELLS.older : CELLS.last]),
    ),
    await readOut(
      features,
      placed.map(({ bank }, i) => [bank, i ? CELLS.olderNear : CELLS.lastNear]),
      near,
    ),
  ];
  return {
    colour: colourOdds(bins, mix(memory.running.histograms, meanOver(memory.keys, 'histograms'), KEY_SHARE)),
    regressions: [coefficients.object, coefficients.rivals, coefficients.keys, coefficients.latest].map(
      (own) => regress(features, own),
    ),
    readouts: readouts.flat(),
  };
}
