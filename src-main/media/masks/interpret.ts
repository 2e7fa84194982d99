// Turns the pixels of a mask or of strokes into object ids. docs/input.md gives the rules.
import { BACKGROUND } from '../../marks/planes';
import { InputError } from '../../input-error';
import { LIMITS } from '../../limits';
import type { Raster } from '../source';
import type { Indexed } from './indexed-png';
import { tooManyObjects, vocIdOf, type Legend } from './legend';
import { isCrisp, nearestPaint, paintsOf } from './paints';
import {
  BLACK,
  CLEAR,
  distanceBetween,
  isGrey,
  mapShades,
  shadesOf,
  tally,
  WHITE,
  type Tally,
} from './shades';

export interface Reading {
  readonly path: string;
  readonly kind: 'mask' | 'strokes';
  readonly width: number;
  /** Whether compression may have changed the values. */
  readonly lossy: boolean;
  readonly legend: Legend;
}

/** Grey values up to this are too dark to be anyone's paint, so they are ids. */
const DARKEST_PAINT = 31;
/** How far in RGB a paint may be from black or white and still mean it. */
const NEARLY = 60;

const isBlack = (shade: number): boolean => shade !== CLEAR && distanceBetween(shade, BLACK) < NEARLY;
const isWhite = (shade: number): boolean => shade !== CLEAR && distanceBetween(shade, WHITE) < NEARLY;

/** In a mask, 255 is PASCAL VOC's void, unless it is all that there is. */
function asIds(values: ArrayLike<number>, used: readonly number[], { kind, legend }: Reading): Uint8Array {
  const lone = used.every((value) => value === 0 || value === BACKGROUND);
  return mapShades(values, (value) =>
    legend.keep(kind === 'mask' && value === BACKGROUND ? Number(lone) : value),
  );
}

/** Whether values count objects, as opposed to being shades that were picked to be seen. */
function countsObjects(used: readonly number[], { kind }: Reading): boolean {
  if (!used.every((value) => Number.isInteger(value) && value >= 0 && value <= BACKGROUND)) return false;
  const ids = used.filter((value) => value !== 0 && value !== BACKGROUND);
  return kind === 'strokes' || Math.max(0, ...ids) <= Math.max(DARKEST_PAINT, 4 * ids.length);
}

function fromShades(shades: Int32Array, reading: Reading): Uint8Array {
  const { path, kind, width, lossy, legend } = reading;
  const cutOut = shades.includes(CLEAR);
  const paints = paintsOf(shades, width, { lossy, thin: kind === 'strokes' });
  if (!paints && cutOut)
    return mapShades(shades, (shade) => (shade === CLEAR ? 0 : legend.idOf(path, WHITE)));
  if (!paints)
    throw new InputError(`${path}: it looks like a photograph, not like flat colours on a plain ground.`);

  const painted = mapShades(shades, (shade) => paints.indexOf(nearestPaint(shade, paints)));
  const alongBorder = (): number =>
    paints[tally(painted, width, 256)!.sort((a, b) => b.outer - a.outer)[0].shade];
  const ground = cutOut ? CLEAR : (paints.find(isBlack) ?? alongBorder());
  const inks = paints.filter((paint) => paint !== ground).sort((a, b) => a - b);
  if (inks.length > LIMITS.objects) throw tooManyObjects(path);
  const voc = inks.every((ink) => vocIdOf(ink) !== undefined && !isGrey(ink));
  const ids = new Map<number, number>();
  for (const ink of inks) {
    let id: number;
    if (voc) id = legend.keep(vocIdOf(ink)!);
    else if (kind === 'strokes' && (isWhite(ink) || isBlack(ink))) id = BACKGROUND;
    else if (isBlack(ink) && inks.length > 1) id = 0;
    else id = legend.idOf(path, ink, lossy);
    ids.set(ink, kind === 'mask' && id === BACKGROUND ? 0 : id);
  }
  return painted.map((index) => ids.get(paints[index]) ?? 0);
}

/** Soft edges, compression noise or probabilities: the object is what is nearer the top than the bottom. */
function fromSoftGrey(
  values: ArrayLike<number>,
  tallies: readonly Tally[] | null,
  reading: Reading,
): Uint8Array {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  // Compression overshoots, so the commonest value of each half is a better guide than the extremes.
  const ground = tallies?.find(({ shade }) => 2 * shade <= low + high)?.shade ?? low;
  const paint = tallies?.find(({ shade }) => 2 * shade > low + high && reading.lossy)?.shade ?? high;
  const ends = tallies?.filter(({ shade }) => Math.min(shade - low, high - shade) <= 0.15 * (high - low));
  if (ends && 2 * ends.reduce((sum, { pixels }) => sum + pixels, 0) < values.length) {
    throw new InputError(`${reading.path}: it looks like a photograph, not like white on black.`);
  }
  const middle = high <= 1 ? 0.5 : high === low ? 127 : (ground + paint) / 2;
  const id = reading.legend.keep(1);
  return Uint8Array.from(values, (value) => (value > middle ? id : 0));
}

function fromGrey(values: ArrayLike<number>, reading: Reading): Uint8Array {
  const { path, kind, width, lossy, legend } = reading;
  const tallies = tally(values, width, 65_536);
  if (!tallies || lossy) return fromSoftGrey(values, tallies, reading);
  const used = tallies.map(({ shade }) => shade).sort((a, b) => a - b);
  const few = used.every(
    (value) => Number.isInteger(value) && (value <= DARKEST_PAINT || value === BACKGROUND),
  );
  const thinStrokes = kind === 'strokes' && used.length <= DARKEST_PAINT;
  if (!few && !thinStrokes && !isCrisp(tallies)) return fromSoftGrey(values, tallies, reading);
  if (used.length <= 256 && countsObjects(used, reading)) return asIds(values, used, reading);
  const ground = used.includes(0) || used.length === 1 ? 0 : used[0];
  const objects = used.filter((value) => value > ground);
  if (objects.length > LIMITS.objects) throw tooManyObjects(path);
  const ids = new Map(objects.map((value) => [value, legend.idOf(path, value)]));
  return mapShades(values, (value) => ids.get(value) ?? 0);
}

function fromPicture(shades: Int32Array, reading: Reading): Uint8Array {
  const tint = reading.lossy ? NEARLY / 2 : 1;
  const plain = (shade: number): boolean =>
    isGrey(shade) || (shade !== CLEAR && distanceBetween(shade, ((shade >> 8) & 255) * 0x010101) < tint);
  if (!shades.every(plain)) return fromShades(shades, reading);
  return fromGrey(
    shades.map((shade) => (shade >> 8) & 255),
    reading,
  );
}

export function idsOfRaster(raster: Raster, reading: Reading): Uint8Array {
  const { channels, data } = raster;
  if (channels === 1) return fromGrey(data, reading);
  if (data instanceof Uint8Array) return fromPicture(shadesOf(raster), reading);
  const scale = data instanceof Uint16Array ? 1 / 257 : 255;
  const bytes = new Uint8Array(
    Uint8ClampedArray.from(data as ArrayLike<number>, (value) => value * scale).buffer,
  );
  return fromPicture(shadesOf({ ...raster, data: bytes }), reading);
}

/** Indices are ids, except where an editor or an optimiser made the palette, in an order that means nothing. */
export function idsOfIndexed({ indices, palette }: Indexed, reading: Reading): Uint8Array {
  const tallies = tally(indices, reading.width, 256)!;
  const used = tallies.map(({ shade }) => shade);
  const shades = used.map((index) => palette[index] ?? CLEAR);
  const isGround = (shade: number): boolean => shade === CLEAR || shade === BLACK;
  const distinct = new Set(shades).size === shades.length;
  const voc = used.every((index, i) => vocIdOf(shades[i]) === index);
  const conventional = voc || !distinct || (reading.kind === 'strokes' && used.includes(BACKGROUND));
  const shuffled = !isGround(palette[0] ?? CLEAR) && shades.some(isGround);
  const blackAndWhite = shades.every((shade) => isGrey(shade) || shade === CLEAR) && shades.some(isWhite);
  const softEdged = reading.kind === 'mask' && used.length > DARKEST_PAINT && !isCrisp(tallies);
  if (conventional || !(shuffled || blackAndWhite || softEdged)) return asIds(indices, used, reading);
  return fromPicture(
    Int32Array.from(indices, (index) => palette[index] ?? CLEAR),
    reading,
  );
}
