// The Cell Tracking Challenge's result: a 16-bit label image a frame, and a line for each track.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../input-error';
import { LIMITS } from '../../limits';
import { lines } from '../dataset';
import { encodeTiffPage, TIFF_HEADER } from '../encoders/tiff';
import type { OpenWriter } from '../writer';

/** A run of frames without a gap. The format knows no other tracks. */
interface Stretch {
  readonly label: number;
  readonly first: number;
  last: number;
  readonly parent: number;
}

export const openCtc: OpenWriter = async ({ path, clip: { width, height, stems }, objects, tracks }) => {
  await mkdir(path);
  const digits = Math.max(3, String(stems.length - 1).length);
  const [stretches, latest] = [[] as Stretch[], new Map<number, Stretch>()];
  const taken = new Set(objects.map(({ id }) => id));
  const labels = new Uint16Array((objects.at(-1)?.id ?? 0) + 1);
  let spare = labels.length - 1;
  function freeLabel(): number {
    for (let tries = 0; tries < LIMITS.objects; tries++) {
      spare = (spare % LIMITS.objects) + 1;
      if (taken.size < taken.add(spare).size) return spare;
    }
    throw new InputError(
      `With a label for each resumed track, ctc would need more than ${LIMITS.objects}. Export tiff and tracks instead.`,
    );
  }
  return {
    async append({ index, maps }) {
      for (const { id } of maps.measurements.filter(({ area }) => area > 0)) {
        const own = latest.get(id);
        if (own?.last === index - 1) {
          own.last = index;
          continue;
        }
        const parent = (own ?? latest.get(tracks?.get(id)?.parent ?? 0))?.label ?? 0;
        const stretch = { label: (labels[id] = own ? freeLabel() : id), first: index, last: index, parent };
        stretches.push(stretch);
        latest.set(id, stretch);
      }
      const plane = new Uint16Array(maps.ids.length);
      for (let i = 0; i < plane.length; i++) plane[i] = labels[maps.ids[i]];
      const page = await encodeTiffPage(
        { width, height, pages: 1, description: 'labels' },
        0,
        TIFF_HEADER.length,
        plane,
      );
      await writeFile(join(path, `mask${String(index).padStart(digits, '0')}.tif`), [TIFF_HEADER, page]);
    },
    finish() {
      const ends = new Map(stretches.map(({ label, last }) => [label, last]));
      const rows = stretches
        .sort((a, b) => a.label - b.label)
        .map(({ label, first, last, parent }) =>
          [label, first, last, ends.get(parent)! < first ? parent : 0].join(' '),
        );
      return writeFile(join(path, 'res_track.txt'), lines(rows));
    },
  };
};
