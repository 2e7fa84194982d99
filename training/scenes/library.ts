// The real clips and photographs that scenes are cut from.
import { join } from 'node:path';
import { clipsOf, PHOTO_SETS, photosOf, type PhotoPaths, type PhotoSet, type Split } from '../split';
import { sourceOf, type Source } from './shots';

export interface Library {
  readonly clips: readonly Source[];
  readonly photos: Readonly<Record<PhotoSet, readonly PhotoPaths[]>>;
}

/** `data` holds the folders train and photos. */
export function libraryOf(data: string, split: Split): Library {
  const photos = PHOTO_SETS.map((set) => [set, photosOf(join(data, 'photos'), set, split)] as const);
  const clips = clipsOf(join(data, 'train'), split);
  for (const [name, files] of [['train', clips] as const, ...photos])
    if (files.length === 0)
      throw new Error(
        `${join(data, name === 'train' ? '' : 'photos', name)}: training needs four or more here.`,
      );
  return { clips: clips.map(sourceOf), photos: Object.fromEntries(photos) as Record<PhotoSet, PhotoPaths[]> };
}
