import { appendFile, mkdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { classOf, isUnnamed, lineNames, lines } from '../dataset';
import { DEFAULT_FRAME_RATE, type OpenWriter } from '../writer';

/** The flag that a box counts, and its visibility: a mask covers only what can be seen. */
const [COUNTS, VISIBLE] = [1, 1];
const UNNAMED = 'object';

export const openMot: OpenWriter = async ({ path, clip, objects }) => {
  // TrackEval scores class 1 alone, and refuses most others.
  const kinds = objects.map((object) => (isUnnamed(object) ? UNNAMED : classOf(object)));
  const names = [...new Set([...(objects.some(isUnnamed) ? [UNNAMED] : []), ...kinds])];
  const sequence = {
    name: lineNames([parse(clip.path).name])[0],
    imDir: 'img1',
    // Readers take it for a whole number.
    frameRate: Math.max(1, Math.round(clip.frameRate ?? DEFAULT_FRAME_RATE)),
    seqLength: clip.stems.length,
    imWidth: clip.width,
    imHeight: clip.height,
    imExt: '.jpg',
  };
  await mkdir(join(path, 'gt'), { recursive: true });
  await writeFile(
    join(path, 'seqinfo.ini'),
    lines(['[Sequence]', ...Object.entries(sequence).map((field) => field.join('='))]),
  );
  await writeFile(join(path, 'gt', 'labels.txt'), lines(lineNames(names)));
  return {
    append({ index, maps }) {
      // Frames, pixels and classes are all counted from 1.
      const rows = maps.measurements.flatMap(({ id, bounds }, object) => {
        if (!bounds) return [];
        const box = [bounds.x + 1, bounds.y + 1, bounds.width, bounds.height];
        return [index + 1, id, ...box, COUNTS, names.indexOf(kinds[object]) + 1, VISIBLE].join(',');
      });
      return appendFile(join(path, 'gt', 'gt.txt'), lines(rows));
    },
  };
};
