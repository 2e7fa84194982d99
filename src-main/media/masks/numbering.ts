// Gives ids to the values of all masks and strokes together, so that a value is the same object in each.
import { basename } from 'node:path';
import { LIMITS } from '../../limits';
import { LAST_BYTE_ID } from '../../marks/id-plane';
import { BACKGROUND } from '../../marks/planes';
import { groupBy } from '../group-by';
import { DARKEST_PAINT, tooManyObjects, type PackedSwatches } from './interpret';
import { distanceBetween, isBlack, isGrey, isWhite, vocIdOf } from './shades';

/** How far apart in RGB one paint may come out of two compressed files. */
const DRIFT = 24;
const WHITES = [255, 65535];
const LISTED = 6;

/** A label or a colour that could not be its own id. */
export interface MappedId {
  readonly label: number | string;
  readonly id: number;
}

/** An id that a value states, or the label under which it is to be given one. */
type Claim = number | string;
type Claimant = (value: number) => Claim;

const valuesOf = ({ values }: PackedSwatches): number[] => values.filter((value) => value !== undefined);
const allValues = (planes: readonly PackedSwatches[]): number[] => [...new Set(planes.flatMap(valuesOf))];
const hexOf = (shade: number): string => `#${shade.toString(16).padStart(6, '0')}`;
const namesOf = (planes: readonly PackedSwatches[]): string =>
  basename(planes[0].path) + (planes.some(({ path }) => path !== planes[0].path) ? ' and others' : '');

/** In a mask, 255 is PASCAL VOC's void, unless it is all that any mask has. */
function claimOfId(planes: readonly PackedSwatches[]): Claimant {
  // Annotations and folders state ids outright.
  if (planes.some(({ deep }) => deep)) return (value) => value;
  const voids = planes.some((plane) => valuesOf(plane).length > 1 && plane.values.includes(BACKGROUND));
  return (value) => (planes[0].kind === 'mask' && value === BACKGROUND ? Number(!voids) : value);
}

function claimOfGrey(planes: readonly PackedSwatches[], warn: (text: string) => void): Claimant {
  const values = allValues(planes);
  // Where the ids will not fit a byte anyway, every label that can be an id is its own.
  const isWide = planes[0].kind === 'mask' && values.length > LAST_BYTE_ID && planes.some(({ deep }) => deep);
  if (isWide) return (value) => (Number.isInteger(value) && value <= LIMITS.objects ? value : String(value));
  const small = values.filter((value) => Number.isInteger(value) && value <= LAST_BYTE_ID);
  const bytes = values.every((value) => small.includes(value) || value === BACKGROUND);
  if (planes[0].kind === 'strokes' && bytes) return (value) => value;
  // Values count objects if they are about as many as they are high; otherwise they may be shades, picked to be seen.
  const counting = Math.max(0, ...small) <= Math.max(DARKEST_PAINT, 4 * small.length);
  const deep = planes.some((plane) => plane.deep);
  if (counting && bytes && !deep) {
    const claim = claimOfId(planes);
    if (values.includes(BACKGROUND) && claim(BACKGROUND) === 0)
      warn(`${namesOf(planes)}: 255 beside other ids is read as background, as PASCAL VOC's void is.`);
    return claim;
  }
  const lone =
    values.every((value) => WHITES.includes(value) || value === 1) &&
    planes.every((plane) => valuesOf(plane).length <= 1);
  if (lone) return () => 1;
  const labels = counting || deep || small.some((value) => value <= DARKEST_PAINT);
  return (value) => (labels && small.includes(value) ? value : String(value));
}

function claimOfColour(planes: readonly PackedSwatches[], known: number[]): Claimant {
  const strokes = planes[0].kind === 'strokes';
  const isVoc = (ink: number): boolean => vocIdOf(ink) !== undefined && !isGrey(ink);
  const voc = allValues(planes).every(isVoc);
  const lossy = planes.some((plane) => plane.lossy);
  return (ink) => {
    if (voc) return !strokes && vocIdOf(ink) === BACKGROUND ? 0 : vocIdOf(ink)!;
    if (strokes && (isWhite(ink) || isBlack(ink))) return BACKGROUND;
    const near = known.find((other) => other === ink || (lossy && distanceBetween(ink, other) < DRIFT));
    if (near === undefined) known.push(ink);
    return hexOf(near ?? ink);
  };
}

/** An optimiser numbers each file's colours anew, so where files disagree about a colour's index, the colour counts. */
function withStablePalettes(planes: readonly PackedSwatches[]): PackedSwatches[] {
  const pairs = planes.flatMap(({ colours = [], values }) =>
    colours.slice(1).map((colour, i) => [colour, values[i + 1]]),
  );
  const stable = [...groupBy(pairs, ([colour]) => colour).values()].every((own) =>
    own.every(([, index]) => index === own[0][1]),
  );
  return planes.map((plane) =>
    stable || !plane.colours
      ? plane
      : { ...plane, meaning: 'colours', values: [undefined, ...plane.colours.slice(1)] },
  );
}

/** A soft edge of a few levels can pass for labels. Where most masks are soft, all are. */
function withOneVerdict(
  planes: readonly PackedSwatches[],
  warn: (text: string) => void,
): readonly PackedSwatches[] {
  const soft = planes.filter((plane) => plane.soft);
  const labelled = planes.filter((plane) => plane.meaning === 'grey' && valuesOf(plane).length > 1);
  if (soft.length === 0) return planes;
  warn(`${namesOf(soft)}: its grey levels are read as the soft edge of one object, not as labels.`);
  if (soft.length <= labelled.length) return planes;
  return planes.map((plane) => {
    if (plane.meaning !== 'grey') return plane;
    const top = Math.max(...valuesOf(plane));
    return {
      ...plane,
      meaning: 'matte',
      values: plane.values.map((value = 0) => (2 * value > top && value > 0 ? 1 : undefined)),
    };
  });
}

/** For each of `given`, a table of ids by code. */
export function numberObjects(
  given: readonly PackedSwatches[],
  warn: (text: string) => void,
): { tables: number[][]; idMap: MappedId[] } {
  const claims = new Map<PackedSwatches['parts'], Claim[]>();
  const labels = new Map<string, string>();
  const colours: number[] = [];
  for (const ofKind of groupBy(given, ({ kind }) => kind).values()) {
    const settled = withOneVerdict(withStablePalettes(ofKind), warn);
    for (const [meaning, planes] of groupBy(settled, (plane) => plane.meaning)) {
      const claimant = {
        ids: () => claimOfId(planes),
        grey: () => claimOfGrey(planes, warn),
        colours: () => claimOfColour(planes, colours),
        matte: () => () => 1,
      }[meaning]();
      const fresh = new Map<number, [string, string]>();
      for (const { parts, values, path } of planes) {
        const own = values.map((value) => (value === undefined ? 0 : claimant(value)));
        claims.set(parts, own);
        // Labels are numbered in ascending order; colours as they first occur.
        const claimOf = new Map(values.map((value, code) => [value, own[code]]));
        for (const value of values.filter((value) => value !== undefined).sort((a, b) => a - b)) {
          const claim = claimOf.get(value);
          if (typeof claim === 'string' && !fresh.has(value)) fresh.set(value, [claim, path]);
        }
      }
      const order = meaning === 'grey' ? [...fresh].sort(([a], [b]) => a - b) : fresh;
      for (const [, [label, path]] of order) if (!labels.has(label)) labels.set(label, path);
    }
  }

  const taken = new Set([...claims.values()].flat());
  const ids = new Map<Claim, number>();
  let next = 0;
  for (const [label, path] of labels) {
    // Among strokes, 255 is the background.
    while (taken.has(++next) || (next === BACKGROUND && given.some(({ kind }) => kind === 'strokes')));
    if (next > LIMITS.objects) throw tooManyObjects(path);
    ids.set(label, next);
  }
  return {
    tables: given.map(({ parts }) => claims.get(parts)!.map((claim) => ids.get(claim) ?? Number(claim))),
    idMap: [...labels.keys()].map((label) => ({ label: Number(label) || label, id: ids.get(label)! })),
  };
}

/** In words, for a warning. */
export function describeIdMap(idMap: readonly MappedId[]): string {
  const pairs = idMap.slice(0, LISTED).map(({ label, id }) => `${label} is object ${id}`);
  return `Labels that cannot serve as ids were numbered: ${pairs.join(', ')}${idMap.length > LISTED ? ', and so on' : ''}.`;
}
