// YOLO's segmentation labels: a text file for each image, with a line "class x y x y ..." for each instance.
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../input-error';
import { polygonStencil } from '../../marks/polygon-stencil';
import { readText } from '../../read-text';
import { listFolder } from '../folder';
import { labelSchema, type AnnotationContext, type Instance } from './instances';

/** Coordinates are shares of the picture, and may stray a little past it. */
const FARTHEST = 1.5;
const [TRACK_ONE, CORNER] = ['a confidence and a track id', "a corner on the picture's lower edge"];
const namesSchema = z.object({ names: z.union([z.array(labelSchema), z.record(z.string(), labelSchema)]) });

/** From a list of classes or the data set's YAML file, beside the labels or up to two folders above them. */
export async function yoloClasses(label: string): Promise<Readonly<Record<number, string | undefined>>> {
  for (const above of ['.', '..', '../..']) {
    const { files } = await listFolder(join(dirname(label), above)).catch(() => ({ files: [] }));
    for (const file of files.filter((path) => /\.ya?ml$/i.test(path))) {
      const { parse } = await import('yaml');
      try {
        return namesSchema.parse(parse(readText(file, 'UTF-8'), { logLevel: 'error' })).names;
      } catch {
        // A YAML file of another name may be about anything.
        if (/data(set)?\.ya?ml$/i.test(file))
          throw new InputError(`${file}: it has no list of class names that can be read.`);
      }
    }
    const list = files.find((path) => ['classes.txt', 'obj.names'].includes(basename(path)));
    if (list)
      return readText(list, 'UTF-8')
        .split('\n')
        .map((name) => name.trim());
  }
  return {};
}

/**
 * Whether a line's last two numbers are a confidence and track id 1, and not a corner on the picture's lower edge.
 * Such a corner has another beside it on that edge, or sides no longer than the polygon's others.
 */
function looksLikeTrackOne(numbers: readonly number[]): boolean {
  const corners = Array.from({ length: numbers.length / 2 }, (_, i) => numbers.slice(2 * i, 2 * i + 2));
  const sides = corners.map(([x, y], i) => Math.hypot(x - corners.at(i - 1)![0], y - corners.at(i - 1)![1]));
  if (corners.length < 4 || corners[0][1] >= 1 || corners.at(-2)![1] >= 1) return false;
  return Math.max(sides[0], sides.at(-1)!) > Math.max(...sides.slice(1, -1));
}

export function readYolo(
  path: string,
  classes: Awaited<ReturnType<typeof yoloClasses>>,
  { clip, warn }: AnnotationContext,
): Instance[] {
  const lines = readText(path, 'UTF-8').split('\n');
  // A tracker ends every line with its id, and writes that without decimals.
  const endings = lines.filter((line) => line.trim()).map((line) => line.trim().split(/\s+/).at(-1)!);
  const mayHaveIds = endings.every((word) => /^[1-9]\d*$/.test(word));
  const hasOtherIds = endings.some((word) => Number(word) > FARTHEST);
  const endsInId = (numbers: readonly number[]): boolean => {
    const last = numbers.at(-1)!;
    if (last !== 1 || !mayHaveIds) return last > FARTHEST && Number.isInteger(last);
    if (hasOtherIds) return true;
    const isId = looksLikeTrackOne(numbers);
    const [taken, other] = isId ? [TRACK_ONE, CORNER] : [CORNER, TRACK_ONE];
    warn(`a YOLO line that ends in 1 is read as ending in ${taken}, not in ${other}`);
    return isId;
  };
  return lines.flatMap((line, row) => {
    if (!line.trim()) return [];
    const fault = (cause: string): InputError => new InputError(`${path}, line ${row + 1}: ${cause}.`);
    const [kind, ...numbers] = line.trim().split(/\s+/).map(Number);
    if (!Number.isInteger(kind) || numbers.some(Number.isNaN))
      throw fault('it is not a class and a polygon, as YOLO has them');
    // A tracker appends its id, and a detector its confidence.
    const extra = numbers.length % 2 ? numbers.pop()! : undefined;
    const both = extra === undefined && endsInId(numbers) ? numbers.splice(-2)[1] : undefined;
    if (numbers.length < 6) throw fault('it is a box, not a polygon');
    if (numbers.some((share) => share > FARTHEST))
      throw fault('its coordinates are not shares of the picture, from 0 to 1');
    const points = Array.from({ length: numbers.length / 2 }, (_, i) => ({
      x: numbers[2 * i] * clip.width,
      y: numbers[2 * i + 1] * clip.height,
    }));
    const track = both ?? (Number.isInteger(extra) && extra! > 0 ? extra : undefined);
    return { pixels: polygonStencil(points, clip), category: classes[kind] || `class ${kind}`, track };
  });
}
