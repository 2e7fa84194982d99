import { BACKGROUND } from '../../marks/planes';
import { VOC_PALETTE } from '../../palette';
import { InputError } from '../../input-error';
import { LIMITS } from '../../limits';
import { distanceBetween } from './shades';

const VOC_IDS = new Map(VOC_PALETTE.map(([red, green, blue], id) => [(red << 16) | (green << 8) | blue, id]));
/** How far apart in RGB one paint may come out of two compressed files. */
const DRIFT = 24;

export const vocIdOf = (shade: number): number | undefined => VOC_IDS.get(shade);

/** Numbers the objects of files that do not, so that a colour or a value is the same object in all of them. */
export class Legend {
  private readonly ids = new Map<number, number>();
  private readonly taken = new Set([0, BACKGROUND]);

  /** An id that a file gives itself. */
  keep(id: number): number {
    this.taken.add(id);
    return id;
  }

  idOf(path: string, shade: number, lossy = false): number {
    const known = lossy ? [...this.ids.keys()].find((other) => distanceBetween(shade, other) < DRIFT) : shade;
    let id = this.ids.get(known ?? shade);
    if (id !== undefined) return id;
    for (id = 1; this.taken.has(id);) id++;
    if (id > LIMITS.objects) throw tooManyObjects(path);
    this.ids.set(shade, id);
    return this.keep(id);
  }
}

export function tooManyObjects(path: string): InputError {
  return new InputError(`${path}: it is past the limit of ${LIMITS.objects} objects.`);
}
