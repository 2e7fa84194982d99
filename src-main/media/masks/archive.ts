// A zip of masks or annotations is read as the folder that it holds.
import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError } from '../../input-error';
import { createScratch, removeScratch } from '../../scratch';
import { naming } from '../faults';
import { isStray } from '../folder';
import { stemOf } from '../natural-order';

/** Of the archive, and of what is unpacked from it. */
const MOST_BYTES = 2 ** 30;
const OF_PHOTOGRAPHS = /(^|[\\/])(images|JPEGImages)[\\/]/;
/** Stored and deflated. */
const COMPRESSIONS = [0, 8];

async function unpack(path: string, folder: string): Promise<void> {
  const refusal = (cause: string): InputError =>
    new InputError(`${path}: ${cause}. Unpack it, and give the folder.`);
  const tooLarge = (): InputError => refusal(`it is past the limit of ${MOST_BYTES / 2 ** 30} GiB for a zip`);
  if ((await stat(path)).size > MOST_BYTES) throw tooLarge();
  let bytes = 0;
  const filter = ({ name, size, originalSize, compression }: UnzipFileInfo): boolean => {
    // ".." is a stray too, so nothing can be written outside the folder.
    if (
      /[\\/]$/.test(name) ||
      OF_PHOTOGRAPHS.test(name) ||
      name.split(/[\\/]/).some((part) => part !== '.' && isStray(part))
    )
      return false;
    if (!COMPRESSIONS.includes(compression))
      throw refusal('it is encrypted, or compressed in a way that is not read');
    if ((bytes += Math.max(size, originalSize)) > MOST_BYTES) throw tooLarge();
    return true;
  };
  await mkdir(folder, { recursive: true });
  for (const [name, content] of Object.entries(unzipSync(await readFile(path), { filter }))) {
    const file = join(folder, ...name.split(/[\\/]/));
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, content);
  }
}

/** Unpacks for the time of `read`, whose errors then name the archive. */
export async function inArchive<T>(path: string, read: (folder: string) => Promise<T>): Promise<T> {
  const scratch = createScratch();
  // Readers look for lists of names up to two folders above.
  const folder = join(scratch, 'archive', `${stemOf(path)}.zip`);
  try {
    await naming(path, () => unpack(path, folder));
    return await read(folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.message.replaceAll(folder + sep, () => `${path}, `).replaceAll(folder, () => path),
    );
  } finally {
    removeScratch(scratch);
  }
}
