// labelme's JSON, a file for each image.
import { posix } from 'node:path';
import { z } from 'zod';
import type { Size } from '../../geometry';
import { polygonStencil } from '../../marks/polygon-stencil';
import { stencilOf, type Stencil } from '../../marks/stencil';
import { checkSameSize, checkSize, naming } from '../faults';
import { stemOf } from '../natural-order';
import { decode, headerOf } from '../stills/decode';
import { ellipseCorners, labelSchema, type AnnotationContext, type Instance } from './instances';

const BACKGROUND_LABELS = ['_background_', '__ignore__'];

export const labelmeSchema = z.object({
  imagePath: z.string().nullish(),
  imageWidth: z.number().nullish(),
  imageHeight: z.number().nullish(),
  shapes: z.array(
    z.object({
      label: labelSchema,
      points: z.array(z.tuple([z.number(), z.number()]).transform(([x, y]) => ({ x, y }))).min(1),
      group_id: z.union([z.number(), z.string()]).nullish(),
      shape_type: z.string().nullish(),
      /** A PNG in base 64, whose top left corner is the first point. */
      mask: z.string().nullish(),
    }),
  ),
});
type Labelme = z.infer<typeof labelmeSchema>;

/** Null for lines and points, which have no inside. */
async function pixelsOf(
  path: string,
  { shape_type, points, mask }: Labelme['shapes'][number],
  size: Size,
): Promise<Stencil | null> {
  const [a, b = a] = points;
  if (shape_type === 'mask' && mask) {
    const png = Buffer.from(mask, 'base64');
    const header = await headerOf(png);
    checkSize(path, header);
    const { width, height, channels, data } = await decode(png, header, 'mask');
    const plane = Uint8Array.from({ length: width * height }, (_, i) => Number(data[i * channels] > 0));
    return stencilOf(plane, { x: Math.trunc(a.x), y: Math.trunc(a.y), width, height });
  }
  if (shape_type === 'circle')
    return polygonStencil(ellipseCorners(a, Math.hypot(b.x - a.x, b.y - a.y)), size);
  if (shape_type === 'rectangle' && points.length === 2)
    return polygonStencil([a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }], size);
  return /polygon|rectangle|rotation/.test(shape_type ?? 'polygon') ? polygonStencil(points, size) : null;
}

/** The name by which the file's frame is found: its image's, if that fits, and else its own. */
export function stemOfLabelme(path: string, { imagePath }: Labelme, { names }: AnnotationContext): string {
  const image = posix.parse((imagePath ?? '').replaceAll('\\', '/')).name;
  return names.has(image) || (image && !names.has(stemOf(path))) ? image : stemOf(path);
}

export async function readLabelme(
  path: string,
  file: Labelme,
  { clip, warn }: AnnotationContext,
): Promise<Instance[]> {
  checkSameSize(
    path,
    { width: file.imageWidth ?? clip.width, height: file.imageHeight ?? clip.height },
    clip,
  );
  const instances: Instance[] = [];
  for (const shape of file.shapes) {
    const pixels = await naming(path, () => pixelsOf(path, shape, clip));
    const category = BACKGROUND_LABELS.includes(shape.label) ? null : shape.label;
    if (pixels) instances.push({ pixels, category, track: shape.group_id ?? undefined });
    else warn('lines and points have no inside, and are passed over');
    if (shape.shape_type === 'rectangle') warn('rectangles are read as filled masks');
  }
  return instances;
}
