// CVAT's "Segmentation mask 1.1": for each frame an image of instances and one of classes.
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { LAST_BYTE_ID } from '../../marks/id-plane';
import { stencilsByValue } from '../../marks/stencil';
import { checkSameSize, naming } from '../faults';
import { isStray } from '../folder';
import { readIndexedPng } from '../masks/indexed-png';
import { tooManyObjects } from '../masks/interpret';
import { CLEAR, shadesOf } from '../masks/shades';
import { stemOf } from '../natural-order';
import { decode, headerOf } from '../stills/decode';
import type { AnnotationContext, Annotations } from './instances';

const [OBJECTS, CLASSES, LABELS] = ['SegmentationObject', 'SegmentationClass', 'labelmap.txt'];

/** The PNGs in one of its folders, by their paths from there. */
async function imagesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  return names.filter((name) => /\.png$/i.test(name) && !isStray(basename(name)));
}

/** Class names by colour. */
function labelsIn(text: string): Map<number, string> {
  const rows = [...text.matchAll(/^\uFEFF?([^#:\r\n][^:\r\n]*): *(\d+), *(\d+), *(\d+)/gm)];
  return new Map(
    rows.map(([, name, red, green, blue]) => [
      (Number(red) << 16) | (Number(green) << 8) | Number(blue),
      name,
    ]),
  );
}

export async function readCvat(path: string, { clip, names }: AnnotationContext): Promise<Annotations> {
  const labels = labelsIn(await readFile(join(path, LABELS), 'utf8').catch(() => ''));
  const [ofObjects, ofClasses] = await Promise.all(
    [OBJECTS, CLASSES].map((folder) => imagesIn(join(path, folder))),
  );
  const [folder, images] = ofObjects.length > 0 ? [OBJECTS, ofObjects] : [CLASSES, ofClasses];
  const classified = new Set(folder === OBJECTS ? ofClasses : []);
  const read = (file: string): Promise<{ colours: Int32Array; indices?: Uint8Array }> =>
    naming(file, async () => {
      const png = await readFile(file);
      const header = await headerOf(png);
      checkSameSize(file, header, clip);
      const colours = shadesOf(await decode(png, header, 'mask')).map((shade) =>
        shade === CLEAR ? 0 : shade,
      );
      return { colours, indices: (await readIndexedPng(png))?.indices };
    });

  const found: Annotations = new Map();
  names.survey(images.map(stemOf));
  for (const name of images) {
    const file = join(path, folder, name);
    const frame = names.find(stemOf(name), false);
    if (frame === undefined) throw names.noSuchFrame(file);
    if (frame === 'omitted') continue;
    const objects = await read(file);
    const classes = classified.has(name) ? await read(join(path, CLASSES, name)) : objects;
    const parts = stencilsByValue(objects.indices ?? objects.colours, clip);
    if (parts.size > LAST_BYTE_ID) throw tooManyObjects(file, LAST_BYTE_ID);
    const instances = [...parts].map(([value, pixels]) => {
      const { box, runs } = pixels;
      const label = labels.get(classes.colours[box.y * clip.width + box.x + runs[0]]) ?? '';
      // CVAT numbers instances anew in each frame, and saves colours. Eigenmask's indices are ids.
      return { pixels, category: label === 'background' ? null : label, track: objects.indices && value };
    });
    // CVAT writes a black image for a frame that nobody has got to yet.
    if (objects.indices || instances.length > 0) found.set(frame, instances);
  }
  return found;
}
