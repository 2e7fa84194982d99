// The axes along which a stack's pages lie: T is time, Z slices, C channels and P positions.
import { InputError } from '../../input-error';

export const UNKNOWN = '?';
const WORDS: Record<string, string> = { T: 'time points', Z: 'slices', C: 'channels', P: 'positions' };
/** An axis without a name that is no longer than this is taken for channels. */
export const MOST_UNNAMED_CHANNELS = 4;

/** Lists of axes have the slowest first. */
export interface Axis {
  readonly name: string;
  readonly length: number;
}

export type Plane = Readonly<Record<'page' | 'T' | 'Z' | 'C' | 'P', number>>;

export const planesAlong = (axes: readonly Axis[]): number =>
  axes.reduce((all, { length }) => all * length, 1);

export const inWords = (axes: readonly Axis[]): string =>
  axes.map(({ name, length }) => `${length} ${WORDS[name]}`).join(' of ');

/** Where the plane of this rank lies. Axes of one name count as one. */
export function planeAt(axes: readonly Axis[], rank: number, page: number): Plane {
  const plane = { page, T: 0, Z: 0, C: 0, P: 0 };
  let stride = planesAlong(axes);
  for (const { name, length } of axes) {
    stride /= length;
    const key = name as keyof Plane;
    plane[key] = plane[key] * length + (Math.floor(rank / stride) % length);
  }
  return plane;
}

/** Names the axes that have none. `timeless`: time runs across files or series, not along an axis. */
export function guessAxes(axes: readonly Axis[], timeless: boolean): Axis[] {
  const names = axes.map(({ name }) => name);
  const isShort = (i: number): boolean => axes[i].length <= MOST_UNNAMED_CHANNELS;
  const unnamed = (): number[] => [...names.keys()].filter((i) => names[i] === UNKNOWN);
  // tifffile calls a stack's only axis channels unless it is told otherwise.
  if (!timeless && names.join() === 'C' && !isShort(0)) names[0] = UNKNOWN;
  if (!timeless && !names.includes('T') && unnamed().length > 0)
    names[unnamed().find((i) => !isShort(i)) ?? unnamed()[0]] = 'T';
  for (const i of unnamed().reverse())
    names[i] = isShort(i) && !names.includes('C') ? 'C' : names.includes('Z') ? 'P' : 'Z';
  return axes.map(({ length }, i) => ({ name: names[i], length }));
}

/** Such as TZC, which names the axes that the file has; or TC2, where one length follows from the others. */
export function parseAxes(path: string, text: string, found: readonly Axis[], pages: number): Axis[] {
  const letters = text.toUpperCase().replace(/YXS?$/, '');
  const given = [...letters.matchAll(/([TZCP])([1-9]\d*)?/g)];
  if (given.map(([part]) => part).join('') !== letters)
    throw new InputError(`--axes takes letters from T, Z, C and P, such as TC or TZ5C2, not "${text}".`);
  const open = given.filter(([, , length]) => !length).length;
  if (open === given.length && open === found.length && planesAlong(found) === pages)
    return given.map(([, name], i) => ({ name, length: found[i].length }));
  const rest = pages / given.reduce((all, [, , length]) => all * Number(length ?? 1), 1);
  if (open === 1 ? Number.isInteger(rest) : open === 0 && rest === 1)
    return given.map(([, name, length]) => ({ name, length: Number(length ?? rest) }));
  throw new InputError(
    `${path}: its ${pages} planes do not fit --axes ${text}. Give every length but one, as in TZ5C2.`,
  );
}
