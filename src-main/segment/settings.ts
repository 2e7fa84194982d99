import { z } from 'zod';
import { checked } from '../input-error';
import { samplerSettingsSchema } from '../sampler/settings';

const colour = z.string().regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as #0000ff');
const fraction = z.number().gt(0).lt(1);

/** Everything besides frames and marks that decides a result. A sampler setting left out is chosen per clip. */
export const settingsSchema = z.object({
  /** With both colours set, labels come from the colour key and the model is exactly the paper's. */
  keyColor: colour.optional(),
  /** Alone, it is a green screen: all that is not this colour, in any light, is the object. */
  backgroundColor: colour.optional(),
  /** How far a colour may lie from a key colour, as a share of the distance between the two keys. */
  keyTolerance: z.number().min(0).max(0.5).default(0.35),
  /** Find and follow every object like the marked ones. */
  findAll: z.boolean().optional(),
  /** A mother's track ends where she divides, and each daughter is a new object. */
  divisions: z.boolean().optional(),
  /** Masks are numbered afresh on each frame, and are linked into tracks. */
  link: z.boolean().optional(),
  evidenceOnly: z.boolean().default(false),
  threshold: fraction.default(0.5),
  /** w: the weight of the edges between frames. */
  timeWeight: z.number().gt(0).max(1e6).optional(),
  ...samplerSettingsSchema.shape,
});

export type Settings = z.infer<typeof settingsSchema>;

/** The settings that only summarise a posterior: changing them needs no new run. */
export type View = Pick<Settings, 'threshold' | 'level'>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

const viewSchema = settingsSchema.pick({ threshold: true, level: true });

export function checkedView(given: Partial<View> | undefined, defaults: View): View {
  const { threshold = defaults.threshold, level = defaults.level } = given ?? {};
  return checked(viewSchema, { threshold, level }, 'The view');
}

/** The object that a colour key finds. */
export const KEYED_OBJECT = 1;

/** Whether labels come from colours and not from tracks. */
export const usesColourKey = ({ backgroundColor }: Settings): boolean => Boolean(backgroundColor);
