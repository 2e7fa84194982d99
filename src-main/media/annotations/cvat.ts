// CVAT's "Segmentation mask 1.1", zipped or not: for each frame an image of instances and one of classes.
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { unzipSync } from 'fflate';
import { InputError } from '../../input-error';
import { LIMITS } from '../../limits';
import { stencilsByValue } from '../../marks/stencil';
import { checkSameSize, naming } from '../faults';
import { isStray, kindOf, listFolder } from '../folder';
import { readIndexedPng } from '../masks/indexed-png';
import { tooManyObjects } from '../masks/interpret';
import { CLEAR, shadesOf } from '../masks/shades';
import { decode, headerOf } from '../stills/decode';
import type { AnnotationContext, Annotations } from './instances';

const [OBJECTS, CLASSES, LABELS] = ['SegmentationObject', 'SegmentationClass', 'labelmap.txt'];

/** By their paths inside the archive or the folder. */
async function entriesOf(path: string, mostBytes: number): Promise<Map<string, Uint8Array>> {
  if ((await kindOf(path)) === 'file') {
    const wanted = (name: string): boolean =>
      [OBJECTS, CLASSES, LABELS].some((part) => name.includes(part)) && !name.split('/').some(isStray);
    const all = unzipSync(await readFile(path), {
      filter: ({ name, originalSize }) => wanted(name) && originalSize <= mostBytes,
    });
    // A folder that is zipped again gets a level more.
    return new Map(
      Object.entries(all).map(([name, bytes]) => [
        name.replace(/^.*?\/(?=Segmentation[OC]|labelmap)/, ''),
        bytes,
      ]),
    );
  }
  const entries = new Map<string, Uint8Array>();
  entries.set(LABELS, await readFile(join(path, LABELS)).catch(() => new Uint8Array()));
  for (const folder of [OBJECTS, CLASSES]) {
    const { files } = await listFolder(join(path, folder)).catch(() => ({ files: [] }));
    for (const file of files)
      entries.set(`${folder}/${file.slice(join(path, folder).length + 1)}`, await readFile(file));
  }
  return entries;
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
  const entries = await naming(path, () => entriesOf(path, 2 ** 20 + 5 * clip.width * clip.height));
  const labels = labelsIn(Buffer.from(entries.get(LABELS) ?? []).toString());
  const folder = [...entries.keys()].some((name) => name.startsWith(`${OBJECTS}/`) && /png$/i.test(name))
    ? OBJECTS
    : CLASSES;
  const images = [...entries.keys()].filter((name) => name.startsWith(`${folder}/`) && /\.png$/i.test(name));
  if (images.length === 0)
    throw new InputError(`${path}: it is not CVAT's "Segmentation mask 1.1", which has a ${OBJECTS} folder.`);
  const read = (name: string): Promise<{ colours: Int32Array; indices?: Uint8Array }> =>
    naming(`${path}, ${name}`, async () => {
      const png = Buffer.from(entries.get(name)!);
      const header = await headerOf(png);
      checkSameSize(`${path}, ${name}`, header, clip);
      const colours = shadesOf(await decode(png, header, 'mask')).map((shade) =>
        shade === CLEAR ? 0 : shade,
      );
      return { colours, indices: (await readIndexedPng(png))?.indices };
    });

  const found: Annotations = new Map();
  for (const name of images) {
    const frame = names.find(posix.parse(name).name, false);
    if (frame === undefined) throw names.noSuchFrame(`${path}, ${name}`);
    if (frame === 'omitted') continue;
    const objects = await read(name);
    const twin = CLASSES + name.slice(folder.length);
    const classes = entries.has(twin) && twin !== name ? await read(twin) : objects;
    const parts = stencilsByValue(objects.indices ?? objects.colours, clip);
    if (parts.size > LIMITS.objects) throw tooManyObjects(`${path}, ${name}`);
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
