import { basename } from 'node:path';
import type { z } from 'zod';
import { describeIssue } from '../../describe';
import { InputError } from '../../input-error';
import { readText } from '../../read-text';
import { stemOf } from '../natural-order';
import { cocoSchema, readCoco, youtubeVisSchema } from './coco';
import { readCvat } from './cvat';
import type { AnnotationContext, Annotations, Instance } from './instances';
import { labelmeSchema, readLabelme, stemOfLabelme } from './labelme';
import { readYolo, yoloClasses } from './yolo';

function jsonIn(path: string): Record<string, unknown> {
  const text = readText(path, 'UTF-8');
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new InputError(
      `${path}: it is cut short or is not JSON (${(error as Error).message.split('\n')[0]}).`,
    );
  }
}

function parsed<T>(path: string, format: string, schema: z.ZodType<T>, json: unknown): T {
  const { data, error } = schema.safeParse(json);
  if (error) throw new InputError(`${path}: it is not valid ${format}. ${describeIssue(error)}.`);
  return data;
}

export async function readAnnotations(
  format: 'json' | 'yolo' | 'cvat',
  paths: readonly string[],
  context: AnnotationContext,
): Promise<Annotations> {
  if (format === 'cvat') return readCvat(paths[0], context);
  const { clip, names } = context;
  const found: Annotations = new Map();
  const add = (path: string, frame: number, instances: Instance[]): void => {
    if (found.has(frame))
      throw new InputError(`${path}: another file is for frame ${clip.stems[frame]} too.`);
    found.set(frame, instances);
  };
  const addNamed = async (
    path: string,
    stem: string,
    read: () => Promise<Instance[]> | Instance[],
  ): Promise<void> => {
    const frame = paths.length === 1 ? context.frameOf(path, stem) : names.find(stem, false);
    if (frame === undefined) throw names.noSuchFrame(path);
    if (frame !== 'omitted') add(path, frame, await read());
  };

  const classes = format === 'yolo' && paths.length > 0 ? await yoloClasses(paths[0]) : {};
  for (const path of paths.filter((candidate) => basename(candidate) !== 'classes.txt')) {
    if (format === 'yolo') {
      await addNamed(path, stemOf(path), () => readYolo(path, classes, context));
      continue;
    }
    const json = jsonIn(path);
    if ('shapes' in json) {
      const file = parsed(path, 'labelme JSON', labelmeSchema, json);
      await addNamed(path, stemOfLabelme(path, file, context), () => readLabelme(path, file, context));
    } else if ('annotations' in json) {
      const coco =
        'videos' in json && !('images' in json)
          ? parsed(path, 'YouTube-VIS', youtubeVisSchema, json)
          : parsed(path, 'COCO', cocoSchema, json);
      for (const [frame, instances] of readCoco(path, coco, context)) add(path, frame, instances);
    } else {
      throw new InputError(
        `${path}: it is not labelme JSON, which has "shapes", nor COCO or YouTube-VIS, which have "annotations".`,
      );
    }
  }
  return found;
}
