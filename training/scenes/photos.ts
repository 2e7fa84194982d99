// Photographs with real neighbours and parts.
import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { componentsOf } from '../../src-main/components';
import type { Frame } from '../../src-main/media/clip';
import { sharp } from '../../src-main/media/sharp';
import type { PhotoPaths, PhotoSet } from '../split';
import type { Dice } from './dice';
import type { Traits } from './film';

/** In photographs of 8-bit ids, the id of what nobody outlined. */
const VOID = 255;
const FEWEST_PIXELS = { nuclei: 60, other: 400 };
/** A region with less than this share of its photograph is taken for a part of something. */
const WHOLE_REGION = 0.12;
const TRIES = 20;

/** `ids` has 1 on the subject, and from 2 on its neighbours. */
export interface Photo extends Traits {
  readonly frame: Frame;
  readonly ids: Uint8Array;
}

async function read(paths: PhotoPaths): Promise<[Frame, Int32Array]> {
  const { data, info } = await sharp(paths.picture)
    .toColourspace('srgb')
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  const labels = decode(readFileSync(paths.ids));
  if (labels.channels !== 1 || labels.data.length !== width * height)
    throw new Error(`${paths.ids}: this is not an image of 8-bit or 16-bit ids, of its photograph's size.`);
  const ids = new Int32Array(labels.data);
  if (labels.depth === 8) for (let i = 0; i < ids.length; i++) if (ids[i] === VOID) ids[i] = 0;
  return [{ width, height, channels: 3, data }, ids];
}

function areasOf(labels: Int32Array): number[] {
  const areas: number[] = [];
  for (const id of labels) if (id) areas[id] = (areas[id] ?? 0) + 1;
  return areas;
}

/** The ids within a few pixels of one, those with the longest common border first. */
function neighboursOf(labels: Int32Array, width: number, own: number): number[] {
  const borders = new Map<number, number>();
  for (let i = labels.indexOf(own); i >= 0; i = labels.indexOf(own, i + 1))
    for (const step of [-3, 3, -3 * width, 3 * width]) {
      const other = labels[i + step];
      if (other && other !== own) borders.set(other, (borders.get(other) ?? 0) + 1);
    }
  return [...borders].sort((a, b) => b[1] - a[1]).map(([id]) => id);
}

/** A whole person; or one piece of what they wear, and the rest of them. */
function dressed(frame: Frame, labels: Int32Array, own: number, isAlone: boolean, dice: Dice): Photo {
  const ids = new Uint8Array(labels.length);
  const isWhole = isAlone || dice.chance(0.3);
  const pieces = componentsOf(new Uint8Array(labels.map((id) => Number(id === own))), frame);
  const piece = pieces.areas.indexOf(Math.max(...pieces.areas));
  for (let i = 0; i < ids.length; i++) if (labels[i]) ids[i] = isWhole || pieces.labels[i] === piece ? 1 : 2;
  return { frame, ids, levels: isWhole ? ['object'] : ['part', 'object'] };
}

/** A subject in one of these photographs, with up to `most` neighbours. */
export async function photoFrom(
  set: PhotoSet,
  all: readonly PhotoPaths[],
  most: number,
  dice: Dice,
): Promise<Photo> {
  const fewest = FEWEST_PIXELS[set === 'nuclei' ? set : 'other'];
  for (let tries = 0; tries < TRIES; tries++) {
    const [frame, labels] = await read(dice.pick(all));
    const areas = areasOf(labels);
    const fair = areas.flatMap((area, id) =>
      area >= fewest && area < 0.7 * labels.length ? [[Math.sqrt(area), id] as const] : [],
    );
    if (fair.length === 0) continue;
    const own = dice.weighted(fair);
    if (set === 'clothes') return dressed(frame, labels, own, most === 0, dice);
    const chosen = [own, ...neighboursOf(labels, frame.width, own).filter((id) => areas[id] >= fewest)];
    const numbers = new Uint8Array(areas.length);
    chosen.slice(0, 1 + most).forEach((id, k) => (numbers[id] = k + 1));
    const ids = new Uint8Array(labels.map((id) => numbers[id]));
    if (set !== 'regions') return { frame, ids, levels: ['object', 'group'], isCoarse: set !== 'nuclei' };
    return { frame, ids, levels: [areas[own] < WHOLE_REGION * labels.length ? 'part' : 'object'] };
  }
  throw new Error(`${all[0].ids} and those beside it hold too few objects of ${fewest} pixels or more.`);
}
