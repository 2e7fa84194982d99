import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { kindOf, listFolder } from '../../../media/folder';
import { naming } from '../../../media/faults';
import { isImageName } from '../../../media/formats';
import { isProjectPath } from '../../../project/project-file';
import { exportFlagsOf } from '../export-flags';
import { markFlagsOf } from '../mark-flags';
import { settingsIn, type SegmentOptions } from '../segment-options';

async function filesAt(path: string | undefined): Promise<string[]> {
  if (path === undefined) return [];
  return (await kindOf(path)) === 'file' ? [path] : (await listFolder(path)).files.filter(isImageName).sort();
}

/**
 * Changes when a clip's result would. Marks and projects count by content, and frames, which are large, by
 * name and size. Paths and dates do not count, so a data set can be copied or mounted elsewhere.
 */
export async function fingerprintOf(source: string, options: SegmentOptions): Promise<string> {
  const settings = Object.entries(settingsIn(options)).sort();
  const hash = createHash('sha256').update(
    JSON.stringify([
      settings,
      options.frames,
      [...options.export].sort(),
      ...markFlagsOf(options),
      ...exportFlagsOf(options),
    ]),
  );
  for (const [role, path] of Object.entries({ source, marks: options.marks, masks: options.masks })) {
    for (const file of await filesAt(path)) {
      const bulky = role === 'source' && !isProjectPath(file);
      const content = await naming(file, async () =>
        bulky ? String((await stat(file)).size) : readFile(file),
      );
      hash.update(`\n${role} ${basename(file)} `).update(content);
    }
  }
  return hash.digest('hex');
}
