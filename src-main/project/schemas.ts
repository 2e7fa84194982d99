import { z } from 'zod';
import { LIMITS } from '../limits';
import { finishSchema } from '../matte/finish';

export const frameIndexSchema = z.int().min(0).lt(LIMITS.frames);
const idLimits = `ids go from 1 to ${LIMITS.objects}`;
export const objectIdSchema = z.int().min(1, idLimits).max(LIMITS.objects, idLimits);

export const objectSchema = z.object({
  /** The value of the object's pixels in every mask. */
  id: objectIdSchema,
  name: z.string().min(1).max(200),
  color: z.string().regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as #0000ff'),
  /** A hidden object is not drawn, but is still segmented and exported. */
  hidden: z.boolean(),
  /** What kind of thing it is, for formats that have categories. */
  class: z.string().max(200).optional(),
  /** How its mask is tidied on export. */
  finish: finishSchema.optional(),
});
export type ProjectObject = z.infer<typeof objectSchema>;

/** A null removes a class or a finish. */
export const objectChangeSchema = objectSchema
  .omit({ id: true })
  .extend({ class: objectSchema.shape.class.nullable(), finish: finishSchema.nullable() })
  .partial();
export type ObjectChange = z.infer<typeof objectChangeSchema>;

/** Frames of a source, counted from 0, both ends included. */
export const rangeSchema = z
  .object({ first: z.int().min(0), last: z.int().min(0).optional() })
  .refine(({ first, last = first }) => last >= first, 'must not end before it starts');
export type FrameRange = z.infer<typeof rangeSchema>;

const coordinate = z
  .number()
  .min(-64 * LIMITS.frameSide)
  .max(64 * LIMITS.frameSide);
/** In pixels of the frame: the pixel in column 0 and row 0 spans 0..1 and has its centre at 0.5. */
const point = z.object({ x: coordinate, y: coordinate });

/** A shape covers the pixels whose centres lie in it. */
export const drawingSchema = z.discriminatedUnion('kind', [
  /** A round brush moved along straight lines. Each point has its own radius, for a pen's pressure. */
  z.object({
    kind: z.literal('stroke'),
    points: z.array(point.extend({ radius: z.number().gt(0).max(LIMITS.frameSide) })).min(1),
  }),
  /** A lasso or polygon, closed from its last point to its first and filled by the non-zero rule. */
  z.object({ kind: z.literal('polygon'), points: z.array(point).min(3) }),
]);
export type Drawing = z.infer<typeof drawingSchema>;

/** What a shape is filled with. */
export const inkSchema = z.union([objectIdSchema, z.enum(['background', 'erase'])]);
export type Ink = z.infer<typeof inkSchema>;
