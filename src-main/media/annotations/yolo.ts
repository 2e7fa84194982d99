// YOLO's segmentation labels: a text file for each image, with a line "class x y x y ..." for each instance.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { InputError } from '../../input-error';
import { polygonStencil } from '../../marks/polygon-stencil';
import { readText } from '../../read-text';
import { listFolder } from '../folder';
import type { AnnotationContext, Instance } from './instances';

/** Coordinates are shares of the picture, and may stray a little past it. */
const FARTHEST = 1.5;
const namesSchema = z.object({
  names: z.union([z.array(z.coerce.string()), z.record(z.string(), z.coerce.string())]),
});

/** From the classes.txt beside the labels, or the data set's YAML file above them. */
export async function yoloClasses(label: string): Promise<Readonly<Record<number, string | undefined>>> {
  const beside = join(dirname(label), 'classes.txt');
  if (existsSync(beside))
    return readText(beside, 'UTF-8')
      .split('\n')
      .map((name) => name.trim());
  for (const above of ['..', '../..']) {
    const { files } = await listFolder(join(dirname(label), above)).catch(() => ({ files: [] }));
    for (const file of files.filter((path) => /data(set)?\.ya?ml$/i.test(path))) {
      const text = readText(file, 'UTF-8');
      try {
        return namesSchema.parse(parse(text, { logLevel: 'error' })).names;
      } catch {
        throw new InputError(`${file}: it has no list of class names that can be read.`);
      }
    }
  }
  return {};
}

export function readYolo(
  path: string,
  classes: Awaited<ReturnType<typeof yoloClasses>>,
  { clip }: AnnotationContext,
): Instance[] {
  return readText(path, 'UTF-8')
    .split('\n')
    .flatMap((line, row) => {
      if (!line.trim()) return [];
      const fault = (cause: string): InputError => new InputError(`${path}, line ${row + 1}: ${cause}.`);
      const [kind, ...numbers] = line.trim().split(/\s+/).map(Number);
      if (!Number.isInteger(kind) || numbers.some(Number.isNaN))
        throw fault('it is not a class and a polygon, as YOLO has them');
      // A tracker appends its id, and a detector its confidence.
      const extra = numbers.length % 2 ? numbers.pop()! : undefined;
      const both =
        extra === undefined && numbers.at(-1)! > FARTHEST && Number.isInteger(numbers.at(-1))
          ? numbers.splice(-2)[1]
          : undefined;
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
