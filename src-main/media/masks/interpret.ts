// Reduces a mask or strokes to the values that it is painted with. docs/input.md gives the rules.
import type { Size } from '../../geometry';
import { InputError } from '../../input-error';
import { LIMITS } from '../../limits';
import { idPlane, LAST_BYTE_ID, type IdPlane } from '../../marks/id-plane';
import { BACKGROUND } from '../../marks/planes';
import { stamp, stencilsByValue, type Stencil } from '../../marks/stencil';
import type { Raster } from '../source';
import type { Indexed } from './indexed-png';
import { nearestPaint, paintsOf } from './paints';
import {
  BLACK,
  CLEAR,
  distanceBetween,
  isBlack,
  isGrey,
  isWhite,
  mapShades,
  NEARLY,
  shadesOf,
  tally,
  vocIdOf,
  WHITE,
  type Tally,
} from './shades';
import { liesAsLabels } from './softness';

export interface MarksImage {
  readonly path: string;
  readonly kind: 'mask' | 'strokes';
  readonly width: number;
  /** Whether compression may have changed the values. */
  readonly lossy: boolean;
  /** A frame of a video may be empty but for noise, so it has no brightest value to go by. */
  readonly ofVideo?: boolean;
}

/** A plane whose values have not yet been given ids, which is done for all planes together. */
export interface Swatches extends MarksImage {
  /** For each pixel, an index into `values`. */
  readonly codes: IdPlane;
  /** Undefined for the ground. */
  readonly values: readonly (number | undefined)[];
  /** What the values are: ids, grey levels or labels, colours, or 1 for the inside of a matte. */
  readonly meaning: 'ids' | 'grey' | 'colours' | 'matte';
  /** Stored in more than 8 bits, as counts are and paint is not. */
  readonly deep?: boolean;
  /** A matte that has more than two values. */
  readonly soft?: boolean;
  /** Of an indexed image, each value's colour. */
  readonly colours?: readonly number[];
}

/** The same in little memory, since a clip may have thousands. Pixels in no part have code 0. */
export interface PackedSwatches extends Omit<Swatches, 'codes'> {
  readonly parts: ReadonlyMap<number, Stencil>;
}

export const packed = ({ codes, ...rest }: Swatches): PackedSwatches => ({
  ...rest,
  parts: stencilsByValue(codes, { width: rest.width, height: codes.length / rest.width }),
});

/** The plane with each code looked up in a table, with room for ids up to `highest`. */
export function unpacked(
  { parts }: PackedSwatches,
  table: readonly number[],
  size: Size,
  highest = 0,
): IdPlane {
  const plane = idPlane(size.width * size.height, highest).fill(table[0]);
  for (const [code, pixels] of parts) stamp(plane, size, pixels, table[code]);
  return plane;
}

/** Grey values up to this are too dark to be anyone's paint, so they are ids. */
export const DARKEST_PAINT = 31;

export const tooManyObjects = (path: string, limit: number = LIMITS.objects): InputError =>
  new InputError(
    `${path}: it is past the limit of ${limit} objects.${limit < LIMITS.objects ? ' For more, give masks as 16-bit label images.' : ''}`,
  );

const matte = (image: MarksImage, codes: IdPlane, soft = false): Swatches => ({
  ...image,
  meaning: 'matte',
  codes,
  values: [undefined, 1],
  soft,
});

function coded(
  pixels: ArrayLike<number>,
  used: readonly number[],
  ground: number,
): Pick<Swatches, 'codes' | 'values'> {
  const values = [undefined, ...used.filter((value) => value > ground)];
  const codes = new Map(values.map((value, code) => [value, code]));
  return { values, codes: mapShades(pixels, (value) => codes.get(value) ?? 0, values.length - 1) };
}

function fromShades(shades: Int32Array, image: MarksImage): Swatches {
  const { path, kind, width, lossy } = image;
  const cutOut = shades.includes(CLEAR);
  const paints = paintsOf(shades, width, { lossy, thin: kind === 'strokes' });
  if (!paints && cutOut)
    return matte(
      image,
      mapShades(shades, (shade) => Number(shade !== CLEAR)),
    );
  if (!paints)
    throw new InputError(`${path}: it looks like a photograph, not like flat colours on a plain ground.`);
  if (paints.length > LAST_BYTE_ID + 1) throw tooManyObjects(path, LAST_BYTE_ID);
  const codes = mapShades(shades, (shade) => paints.indexOf(nearestPaint(shade, paints)));
  const alongBorder = (): number =>
    paints[tally(codes, width, 256)!.sort((a, b) => b.outer - a.outer)[0].shade];
  const ground = cutOut ? CLEAR : (paints.find(isBlack) ?? alongBorder());
  // In a mask on a clear layer, black beside other colours is their outline.
  const isGround = (paint: number): boolean =>
    paint === ground || (kind === 'mask' && isBlack(paint) && paints.length > 2);
  return {
    ...image,
    meaning: 'colours',
    codes,
    values: paints.map((paint) => (isGround(paint) ? undefined : paint)),
  };
}

/** Soft edges, compression noise or probabilities: the object is what is nearer the top than the bottom. */
function fromSoftGrey(
  values: ArrayLike<number>,
  tallies: readonly Tally[] | null,
  image: MarksImage,
): Swatches {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  if (image.ofVideo) [low, high] = [0, values instanceof Uint16Array ? 65535 : 255];
  // Compression overshoots, so the commonest value of each half is a better guide than the extremes.
  const ground = tallies?.find(({ shade }) => 2 * shade <= low + high)?.shade ?? low;
  const paint = tallies?.find(({ shade }) => 2 * shade > low + high && image.lossy)?.shade ?? high;
  const ends = tallies?.filter(({ shade }) => Math.min(shade - low, high - shade) <= 0.15 * (high - low));
  if (ends && 2 * ends.reduce((sum, { pixels }) => sum + pixels, 0) < values.length) {
    throw new InputError(`${image.path}: it looks like a photograph, not like white on black.`);
  }
  const middle = high <= 1 ? 0.5 : high === low ? 127 : (ground + paint) / 2;
  const codes = new Uint8Array(values.length);
  for (let i = 0; i < codes.length; i++) if (values[i] > middle) codes[i] = 1;
  return matte(image, codes, !image.lossy && (tallies?.length ?? Infinity) > 2);
}

function fromGrey(values: ArrayLike<number>, image: MarksImage, deep = false): Swatches {
  const { path, kind, width, lossy } = image;
  const tallies = tally(values, width, 65_536);
  if (!tallies || lossy) return fromSoftGrey(values, tallies, image);
  const used = tallies.map(({ shade }) => shade).sort((a, b) => a - b);
  const few = used.every(
    (value) => Number.isInteger(value) && (value <= DARKEST_PAINT || value === BACKGROUND),
  );
  const thinStrokes = kind === 'strokes' && used.length <= DARKEST_PAINT;
  if (!few && !thinStrokes && !liesAsLabels(values, width, tallies))
    return fromSoftGrey(values, tallies, image);
  // Where no pixel is 0, the darkest is the ground, unless the values are ids.
  const counts = few || (kind === 'strokes' && used.at(-1)! <= BACKGROUND) || used.at(-1)! <= 4 * used.length;
  const ground = used.includes(0) || used.length === 1 || counts ? 0 : used[0];
  if (kind === 'strokes' && used.filter((value) => value > ground).length > BACKGROUND)
    throw tooManyObjects(path, LAST_BYTE_ID);
  return { ...image, meaning: 'grey', deep, ...coded(values, used, ground) };
}

function fromPicture(shades: Int32Array, image: MarksImage): Swatches {
  const tint = image.lossy ? NEARLY / 2 : 1;
  const plain = (shade: number): boolean =>
    isGrey(shade) || (shade !== CLEAR && distanceBetween(shade, ((shade >> 8) & 255) * 0x010101) < tint);
  if (!shades.every(plain)) return fromShades(shades, image);
  return fromGrey(
    shades.map((shade) => (shade >> 8) & 255),
    image,
  );
}

export function swatchesOfRaster(raster: Raster, image: MarksImage): Swatches {
  const { channels, data } = raster;
  if (channels === 1) return fromGrey(data, image, !(data instanceof Uint8Array));
  if (data instanceof Uint8Array) return fromPicture(shadesOf(raster), image);
  const scale = data instanceof Uint16Array ? 1 / 257 : 255;
  const bytes = new Uint8Array(
    Uint8ClampedArray.from(data as ArrayLike<number>, (value) => value * scale).buffer,
  );
  return fromPicture(shadesOf({ ...raster, data: bytes }), image);
}

/** Indices are ids, except where an editor or an optimiser made the palette, in an order that means nothing. */
export function swatchesOfIndexed({ indices, palette }: Indexed, image: MarksImage): Swatches {
  // ImageJ's inverting table shows 0 as white and 255 as black.
  if (palette.length === 256 && palette.every((shade, index) => shade === WHITE - index * 0x010101))
    return fromGrey(indices, image);
  const tallies = tally(indices, image.width, 256)!;
  const used = tallies.map(({ shade }) => shade);
  const shades = used.map((index) => palette[index] ?? CLEAR);
  const isGround = (shade: number): boolean => shade === CLEAR || shade === BLACK;
  const distinct = new Set(shades).size === shades.length;
  const voc = used.every((index, i) => vocIdOf(shades[i]) === index);
  const conventional = voc || !distinct || (image.kind === 'strokes' && used.includes(BACKGROUND));
  const shuffled = !isGround(palette[0] ?? CLEAR) && shades.some(isGround);
  const blackAndWhite = shades.every((shade) => isGrey(shade) || shade === CLEAR) && shades.some(isWhite);
  const softEdged = (): boolean =>
    image.kind === 'mask' && used.length > DARKEST_PAINT && !liesAsLabels(indices, image.width, tallies);
  if (!conventional && (shuffled || blackAndWhite || softEdged())) {
    return fromPicture(
      Int32Array.from(indices, (index) => palette[index] ?? CLEAR),
      image,
    );
  }
  const { codes, values } = coded(indices, used, 0);
  const colours = conventional ? undefined : values.map((index) => palette[index ?? 0] ?? CLEAR);
  return { ...image, meaning: 'ids', codes, values, colours };
}
