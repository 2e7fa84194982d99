import type { z } from 'zod';
import { describeIssue } from '../../describe';
import { InputError } from '../../input-error';
import { readText } from '../../read-text';
import type { AnnotationFormat } from '../masks/find-files';
import { stemOf } from '../natural-order';
import { cocoSchema, mergeCoco, readCoco, youtubeVisSchema, type Coco } from './coco';
import { readCvat } from './cvat';
import { readCvatXml } from './cvat-xml';
import type { AnnotationContext, Annotations, Instance } from './instances';
import { labelmeSchema, readLabelme, stemOfLabelme } from './labelme';
import { readRois } from './roi';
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

/** A file for an image, and what reads it. */
interface ImageLabels {
  readonly path: string;
  readonly stem: string;
  read(): Promise<Instance[]> | Instance[];
}

type Found = [path: string, frame: number, instances: Instance[]];

async function readByImage(
  files: readonly ImageLabels[],
  context: AnnotationContext,
  yolo = false,
): Promise<Found[]> {
  const stems = files.map(({ stem }) => stem);
  const places =
    files.length === 1
      ? [context.frameOf(files[0].path, stems[0], yolo)]
      : context.names.findAll(stems, stems, yolo);
  // Only names that fit can show that the other files are another clip's.
  if (places.includes(undefined) && !stems.some((stem) => context.names.has(stem)))
    throw context.names.noSuchFrame(files[places.indexOf(undefined)].path);
  context.passOver(files[0]?.path, stems, places);
  const found: Found[] = [];
  for (const [i, frame] of places.entries())
    if (typeof frame === 'number') found.push([files[i].path, frame, await files[i].read()]);
  return found;
}

const entriesOf = (path: string, annotations: Annotations): Found[] =>
  [...annotations].map(([frame, instances]) => [path, frame, instances]);

async function readJson(paths: readonly string[], context: AnnotationContext): Promise<Found[]> {
  const [labelme, coco]: [ImageLabels[], Coco[]] = [[], []];
  for (const path of paths) {
    const json = jsonIn(path);
    if ('shapes' in json) {
      const file = parsed(path, 'labelme JSON', labelmeSchema, json);
      labelme.push({
        path,
        stem: stemOfLabelme(path, file, context),
        read: () => readLabelme(path, file, context),
      });
    } else if ('annotations' in json && !('data' in json)) {
      coco.push(
        'videos' in json && !('images' in json)
          ? parsed(path, 'YouTube-VIS', youtubeVisSchema, json)
          : parsed(path, 'COCO', cocoSchema, json),
      );
    } else if (['annotations', 'annotation_id'].some((key) => key in Object(json[0] ?? json))) {
      throw new InputError(
        `${path}: it is Label Studio's own JSON, which is not read. Export COCO from there.`,
      );
    } else {
      throw new InputError(
        `${path}: it is not labelme JSON, which has "shapes", nor COCO or YouTube-VIS, which have "annotations".`,
      );
    }
  }
  const ofCoco = coco.length > 0 ? entriesOf(paths[0], readCoco(paths[0], mergeCoco(coco), context)) : [];
  return [...ofCoco, ...(await readByImage(labelme, context))];
}

const READERS: Record<
  AnnotationFormat,
  (paths: readonly string[], context: AnnotationContext) => Promise<Found[]>
> = {
  json: readJson,
  roi: async (paths, context) => entriesOf(paths[0], readRois(paths, context)),
  cvat: async ([path], context) => entriesOf(path, await readCvat(path, context)),
  'cvat-xml': async (paths, context) => paths.flatMap((path) => entriesOf(path, readCvatXml(path, context))),
  async yolo(paths, context) {
    const classes = await yoloClasses(paths[0]);
    const files = paths.map((path) => ({
      path,
      stem: stemOf(path),
      read: () => readYolo(path, classes, context),
    }));
    return readByImage(files, context, true);
  },
};

export async function readAnnotations(
  format: AnnotationFormat,
  paths: readonly string[],
  given: Omit<AnnotationContext, 'passOver'>,
): Promise<Annotations> {
  const passOver: AnnotationContext['passOver'] = (path, images, places) => {
    const strangers = images.filter((_, i) => places[i] === undefined);
    if (strangers.length === 0) return;
    if (strangers.length === images.length) throw given.names.noSuchFrame(`${path}, ${strangers[0]}`);
    given.warn(`${strangers.length} of its images, such as ${strangers[0]}, are not frames of this clip`);
  };
  const found: Annotations = new Map();
  for (const [path, frame, instances] of await READERS[format](paths, { ...given, passOver })) {
    if (found.has(frame))
      throw new InputError(`${path}: another file is for frame ${given.clip.stems[frame]} too.`);
    found.set(frame, instances);
  }
  return found;
}
