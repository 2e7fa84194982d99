import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { defaultFormats } from '../../../export/formats';
import { kindOf, listFolder } from '../../../media/folder';
import { naming } from '../../../media/faults';
import { isImageName } from '../../../media/formats';
import { findMaskFiles } from '../../../media/masks/find-files';
import { isProjectPath } from '../../../project/extension';
import { exportFlagsOf } from '../export-flags';
import { markFlagsOf } from '../mark-flags';
import { settingsIn, type SegmentOptions } from '../segment-options';
import { flagsOf } from '../words';

async function filesAt(path: string | undefined, isSource: boolean): Promise<string[]> {
  if (path === undefined) return [];
  if ((await kindOf(path)) === 'file') return [path];
  const images = (await listFolder(path)).files.filter(isImageName).sort();
  if (isSource) return images;
  const { format, paths } = await findMaskFiles([path], { files: [] });
  if (format === 'images') return images.length > 0 ? images : [...paths];
  const inner = format === 'cvat' ? (await listFolder(path)).folders : paths;
  return (await Promise.all([...inner].sort().map((own) => filesAt(own, true)))).flat();
}

/**
 * Changes when a clip's result would. Marks and projects count by content, and frames, which are large, by
 * name and size. Paths and dates do not count, so a data set can be copied or mounted elsewhere.
 */
export async function fingerprintOf(source: string, options: SegmentOptions): Promise<string> {
  const settings = Object.entries(settingsIn(options)).sort();
  const { channel, position, axes } = options;
  const flags = [...markFlagsOf(options), ...exportFlagsOf(options), ...flagsOf({ channel, position, axes })];
  const hash = createHash('sha256').update(
    JSON.stringify([
      settings,
      options.frames,
      [...(options.export ?? defaultFormats(options, 0))].sort(),
      ...flags,
    ]),
  );
  for (const [role, path] of Object.entries({ source, marks: options.marks, masks: options.masks })) {
    for (const file of await filesAt(path, role === 'source')) {
      const bulky = role === 'source' && !isProjectPath(file);
      const content = await naming(file, async () =>
        bulky ? String((await stat(file)).size) : readFile(file),
      );
      hash.update(`\n${role} ${basename(file)} `).update(content);
    }
  }
  return hash.digest('hex');
}
