// Which data is fitted to, and which is held out to choose weights and constants on.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { clipsIn, type ClipPaths } from '../bench/davis';

export type Split = 'training' | 'held-out';

/** In order of name, one in so many is held out, starting with the fourth. */
const HELD_OUT_EVERY = { clips: 7, photos: 16 };
const FIRST_HELD_OUT = 3;

const shareOf = <T>(all: readonly T[], every: number, split: Split): T[] =>
  all.filter((_, i) => (i % every === FIRST_HELD_OUT) === (split === 'held-out'));

/** `folder` holds CLIP/frames and CLIP/truth. */
export const clipsOf = (folder: string, split: Split): ClipPaths[] =>
  shareOf(clipsIn(folder), HELD_OUT_EVERY.clips, split);

export const PHOTO_SETS = ['coco', 'people', 'clothes', 'regions', 'nuclei'] as const;
export type PhotoSet = (typeof PHOTO_SETS)[number];

export interface PhotoPaths {
  readonly picture: string;
  readonly ids: string;
}

/** `folder` holds SET/NAME.webp, and SET/NAME.png with ids. A set that is not there is empty. */
export function photosOf(folder: string, set: PhotoSet, split: Split): PhotoPaths[] {
  const home = join(folder, set);
  const names = existsSync(home) ? readdirSync(home).filter((name) => name.endsWith('.png')) : [];
  return shareOf(names.sort(), HELD_OUT_EVERY.photos, split).map((name) => ({
    picture: join(home, name.replace(/png$/, 'webp')),
    ids: join(home, name),
  }));
}
