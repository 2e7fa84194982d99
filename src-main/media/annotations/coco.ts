// COCO's instance annotations, and YouTube-VIS, which has a list of them for each object.
import { basename, parse, posix, sep, type ParsedPath } from 'node:path';
import { z } from 'zod';
import type { Size } from '../../geometry';
import { InputError } from '../../input-error';
import { polygonStencil } from '../../marks/polygon-stencil';
import { stencilOf, union, unpack, type Stencil } from '../../marks/stencil';
import { checkSameSize } from '../faults';
import { groupBy } from '../group-by';
import { upright } from '../orientation';
import type { AnnotationContext, Annotations, Instance } from './instances';
import { decodeRle } from './rle';

const id = z.union([z.number(), z.string()]);
const segmentation = z
  .union([
    z.array(z.array(z.number())),
    z.array(z.number()).transform((points) => [points]),
    z.object({ size: z.tuple([z.int(), z.int()]), counts: z.union([z.string(), z.array(z.int())]) }),
  ])
  .nullish();
const size = { width: z.coerce.number().optional(), height: z.coerce.number().optional() };
const shared = {
  info: z.object({ description: z.string() }).optional().catch(undefined),
  categories: z.array(z.object({ id, name: id.nullish() })).default([]),
};
const named = { category_id: id.nullish(), name: z.string().optional().catch(undefined) };

export const cocoSchema = z.object({
  ...shared,
  images: z.array(z.object({ id, file_name: z.string(), ...size })),
  annotations: z.array(
    z.object({
      ...named,
      image_id: id,
      segmentation,
      track_id: id.nullish(),
      instance_id: id.nullish(),
      attributes: z.object({ track_id: id.nullish() }).optional().catch(undefined),
    }),
  ),
});
export type Coco = z.infer<typeof cocoSchema>;

export const youtubeVisSchema = z
  .object({
    ...shared,
    videos: z.array(z.object({ id, file_names: z.array(z.string()), ...size })),
    annotations: z.array(z.object({ ...named, id, video_id: id, segmentations: z.array(segmentation) })),
  })
  .transform(({ videos, annotations, ...rest }): Coco => ({
    ...rest,
    images: videos.flatMap((video) =>
      video.file_names.map((file_name, t) => ({ ...video, file_name, id: `${video.id} ${t}` })),
    ),
    annotations: annotations.flatMap((track) =>
      track.segmentations.flatMap((segmentation, t) =>
        segmentation
          ? { ...track, segmentation, image_id: `${track.video_id} ${t}`, track_id: track.id }
          : [],
      ),
    ),
  }));

/** The files of a data set's splits as one. Each numbers its own images and categories. */
export function mergeCoco(files: readonly Coco[]): Coco {
  const each = <T>(items: (file: Coco, own: (id: unknown) => string) => T[]): T[] =>
    files.flatMap((file, rank) => items(file, (id) => `${rank} ${id}`));
  return {
    info: files[0].info,
    categories: each(({ categories }, own) => categories.map((kind) => ({ ...kind, id: own(kind.id) }))),
    images: each(({ images }, own) => images.map((image) => ({ ...image, id: own(image.id) }))),
    annotations: each(({ annotations }, own) =>
      annotations.map((note) => ({
        ...note,
        image_id: own(note.image_id),
        category_id: own(note.category_id),
      })),
    ),
  };
}

const pathOf = ({ file_name }: Coco['images'][number]): ParsedPath =>
  posix.parse(file_name.replaceAll('\\', '/'));

/** A data set may hold many clips, each in a folder, whose frames have the same names. */
function imagesOfClip(path: string, images: Coco['images'], { clip }: AnnotationContext): Coco['images'] {
  const folders = groupBy(images, (image) => pathOf(image).dir);
  if (folders.size <= 1 || new Set(images.map((image) => pathOf(image).name)).size === images.length)
    return images;
  const own = [...clip.path.split(sep), parse(clip.path).name];
  const fitting = [...folders].filter(
    ([folder]) =>
      folder.split('/').every((part) => own.includes(part)) || posix.basename(folder) === own.at(-1),
  );
  if (fitting.length === 1) return fitting[0][1];
  const examples = [...folders.keys()].slice(0, 3).join(', ');
  throw new InputError(
    `${path}: it annotates ${folders.size} clips (${examples}), and none is named like ${basename(clip.path)}.`,
  );
}

function pixelsOf(shape: NonNullable<z.infer<typeof segmentation>>, image: Size, name: string): Stencil {
  if (Array.isArray(shape)) {
    const pointsOf = (flat: number[]): { x: number; y: number }[] =>
      Array.from({ length: flat.length >> 1 }, (_, i) => ({ x: flat[2 * i], y: flat[2 * i + 1] }));
    return shape.map((flat) => polygonStencil(pointsOf(flat), image)).reduce(union, union());
  }
  checkSameSize(name, { height: shape.size[0], width: shape.size[1] }, image);
  const pixels = decodeRle(shape.counts, image);
  if (!pixels) throw new InputError(`${name}: the runs of a mask do not add up to its size.`);
  return pixels;
}

export function readCoco(path: string, coco: Coco, context: AnnotationContext): Annotations {
  const { clip, names, warn } = context;
  const categories = new Map(coco.categories.map(({ id, name }) => [String(id), String(name ?? '').trim()]));
  const byImage = groupBy(coco.annotations, ({ image_id }) => String(image_id));
  // Other tools list the images that nobody has got to yet. In Eigenmask's files an image without objects has none.
  const complete = coco.info?.description.includes('Eigenmask');
  const found: Annotations = new Map();
  let boxes = 0;
  const listed = imagesOfClip(path, coco.images, context);
  const images = listed.filter(({ id }) => complete || byImage.has(String(id)));
  const stemsOf = (some: Coco['images']): string[] => some.map((image) => pathOf(image).name);
  const places =
    coco.images.length === 1
      ? stemsOf(images).map((stem) => context.frameOf(path, stem))
      : names.findAll(stemsOf(images), stemsOf(listed));
  context.passOver(
    path,
    images.map((image) => image.file_name),
    places,
  );
  for (const [i, image] of images.entries()) {
    const frame = places[i];
    if (typeof frame !== 'number') continue;
    if (found.has(frame))
      throw new InputError(`${path}: two of its images are for frame ${clip.stems[frame]}.`);
    const { width = clip.width, height = clip.height } = image;
    // COCO's readers ignore EXIF, but some editors heed it. Only a size can tell which.
    const stored = complete ? undefined : clip.storedAs?.(frame);
    const turned = stored?.width === width && stored.height === height ? stored : undefined;
    if (!turned) checkSameSize(`${path}, ${image.file_name}`, { width, height }, clip);
    else if (width === clip.width)
      warn('its masks are taken to lie as the images are stored, before their EXIF turn');
    const instances = (byImage.get(String(image.id)) ?? []).flatMap((note): Instance[] => {
      const { segmentation: shape, name } = note;
      if (!shape || (Array.isArray(shape) && shape.flat().length === 0)) return (boxes++, []);
      let pixels = pixelsOf(shape, { width, height }, `${path}, ${image.file_name}`);
      if (turned) {
        const raster = { width, height, channels: 1, data: unpack(pixels, { width, height }) };
        pixels = stencilOf(upright(raster, turned.orientation).data as Uint8Array, clip);
      }
      const track = note.track_id ?? note.instance_id ?? note.attributes?.track_id ?? undefined;
      return [{ pixels, name, track, category: categories.get(String(note.category_id)) ?? '' }];
    });
    // COCO has no order, so small objects go over large ones.
    if (complete || instances.length > 0)
      found.set(
        frame,
        instances.sort((a, b) => b.pixels.area - a.pixels.area),
      );
  }
  if (found.size === 0 && boxes > 0) throw new InputError(`${path}: it has boxes, but no masks.`);
  if (boxes > 0) warn(`${boxes} annotations have no mask, and are passed over`);
  return found;
}
