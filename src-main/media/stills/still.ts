import { readFile } from 'node:fs/promises';
import { InputError } from '../../input-error';
import { checkSize, naming } from '../faults';
import { kindOf } from '../folder';
import { formatOf } from '../formats';
import type { Raster, Traits } from '../source';
import { decode, headerOf, traitsOf, type Use } from './decode';

/** An image file whose header has been read and whose size is within the limits. */
export interface Still extends Traits {
  /** Whether the file holds further frames, which `read` does not give. */
  readonly several: boolean;
  /** Whether compression may have changed its values. */
  readonly lossy: boolean;
  read(use: Use): Promise<Raster>;
}

async function inspect(path: string): Promise<Still> {
  await kindOf(path);
  const format = await formatOf(path);
  if (format === 'other') throw new InputError(`${path}: the file is damaged, or is not an image.`);
  const header = await headerOf(path);
  return {
    ...traitsOf(header),
    several: format === 'moving' || (header.pages ?? 1) > 1,
    lossy: format === 'jpeg' || format === 'avif' || format === 'webp',
    read: async (use) => decode(await readFile(path), header, use),
  };
}

export async function openStill(path: string): Promise<Still> {
  const still = await naming(path, () => inspect(path));
  checkSize(path, still);
  return { ...still, read: (use) => naming(path, () => still.read(use)) };
}
