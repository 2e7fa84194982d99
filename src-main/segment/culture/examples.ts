// What the marks say of a culture: which cell is which object on each frame, and what the finder is to learn from.
import type { MarkedFrame } from '../../culture/finder/fit';
import type { Claim } from '../../culture/marked-cells';
import { shareOut } from '../../culture/mend';
import { padded, regionBounds, regionOver } from '../../evidence/image/region';
import { above } from '../../evidence/image/masks';
import { scoreOn } from '../../evidence/score';
import {
  inSpan,
  locates,
  promptsInForce,
  type ClipMarks,
  type ObjectMarks,
  type Prompt,
} from '../../marks/marks';
import { intersection, intersects, stencilOf, subtract, union, type Stencil } from '../../marks/stencil';
import { withMargin } from '../../matte/patch';
import { anchorMask } from '../tracked/key-masks';
import type { Resources } from '../resources';

/** The finder learns from at most so many frames with examples, and as many with rejections alone. */
const MOST_FRAMES = 5;
/** Masks of found objects teach where a frame has so many: fewer are the edit of a track, which should move no other. */
const TEACHING_MASKS = 3;

/** Of so many clicks or more, one selects a clump if it has so many times the area at this quantile. Its box reaches so many radii. */
const CLUMP = { clicks: 3, times: 2, quantile: 0.25, radii: 1.25 };

export interface FrameClaim extends Claim {
  /** Its mask as an example for the finder, and whether the user gave just that. */
  readonly example?: Stencil;
  readonly isExact: boolean;
  readonly wasFound: boolean;
}

/** The mask that the selector makes of a click, a stroke or a box. */
async function selected(
  resources: Resources,
  marks: ClipMarks,
  id: number,
  frame: number,
  prompt: Prompt,
): Promise<Stencil | undefined> {
  const rivals = marks.objects.flatMap((other) => (other.id !== id && other.prompts.get(frame)?.paint) || []);
  const others = [...rivals, marks.background.get(frame) ?? []].flat();
  const score = (await anchorMask(resources, { frame, prompt, others }))?.score.get();
  if (!score) return undefined;
  const pixels = regionOver(padded(regionBounds(score.region), 0, resources.footage.size), 1);
  const mask = stencilOf(above(scoreOn(score, pixels)), pixels);
  return mask.area > 0 ? mask : undefined;
}

async function claimsOf(
  resources: Resources,
  marks: ClipMarks,
  object: ObjectMarks,
): Promise<[number, FrameClaim][]> {
  const { id, pins, locks } = object;
  const prompts = promptsInForce(object);
  const frames = new Set([...prompts.keys(), ...(pins ?? []).map(({ frame }) => frame)]);
  const claims = [...frames]
    .filter((frame) => inSpan(object, frame))
    .map(async (frame): Promise<[number, FrameClaim]> => {
      const prompt = prompts.get(frame) ?? {};
      const base = { id, wasFound: Boolean(pins), pins: pins?.filter((pin) => pin.frame === frame) ?? [] };
      const exact = ({ mask, paint, exclude, added, removed }: Prompt): Stencil =>
        union(subtract(mask, union(exclude, removed)), union(paint, added));
      // A lock neither teaches nor takes back what was taught, so locking changes nothing.
      const taught = locks.has(frame) ? (object.prompts.get(frame) ?? {}) : prompt;
      const isExact = Boolean(taught.mask?.area);
      const example = isExact
        ? exact(taught)
        : locates(taught)
          ? await selected(resources, marks, id, frame, taught)
          : undefined;
      const mask = prompt.mask?.area ? exact(prompt) : prompt.box && example;
      return [
        frame,
        {
          ...base,
          mask,
          paint: prompt.added ? union(prompt.paint, prompt.added) : prompt.paint,
          otherwise: example,
          example,
          isExact,
        },
      ];
    });
  return Promise.all(claims);
}

/**
 * Among cells that touch, a click may select a whole clump. Examples are alike, so one that is far larger than the
 * smaller ones is selected again, in a box of their size. Where two still overlap, a pixel goes to the nearer click.
 */
async function withClumpsCut(
  resources: Resources,
  marks: ClipMarks,
  frame: number,
  claims: readonly FrameClaim[],
): Promise<FrameClaim[]> {
  const clicked = claims.filter(
    ({ paint, mask, example, wasFound }) => paint && example && !mask && !wasFound,
  );
  if (clicked.length < CLUMP.clicks) return [...claims];
  const areas = clicked.map(({ example }) => example!.area).sort((a, b) => a - b);
  const usual = areas[Math.floor(CLUMP.quantile * areas.length)];
  const reach = Math.ceil(CLUMP.radii * Math.sqrt(usual / Math.PI));
  const masks = await Promise.all(
    clicked.map(async ({ id, paint, example }) => {
      if (example!.area <= CLUMP.times * usual) return example!;
      const box = withMargin(paint!.box, reach, resources.footage.size);
      return (await selected(resources, marks, id, frame, { paint, box })) ?? example!;
    }),
  );
  return claims.map((claim) => {
    const own = clicked.indexOf(claim);
    if (own < 0) return claim;
    const example = masks.reduce((rest, theirs, other) => {
      if (other === own || !intersects(rest, theirs)) return rest;
      const [, nearer] = shareOut(union(masks[own], theirs), [claim.paint!, clicked[other].paint!]);
      return subtract(rest, intersection(theirs, nearer));
    }, masks[own]);
    return { ...claim, example, otherwise: example };
  });
}

/** By frame. */
export async function claimsIn(resources: Resources, marks: ClipMarks): Promise<Map<number, FrameClaim[]>> {
  const byFrame = new Map<number, FrameClaim[]>();
  const all = await Promise.all(marks.objects.map((object) => claimsOf(resources, marks, object)));
  for (const [frame, claim] of all.flat()) if (!byFrame.get(frame)?.push(claim)) byFrame.set(frame, [claim]);
  for (const [frame, claims] of byFrame)
    byFrame.set(frame, await withClumpsCut(resources, marks, frame, claims));
  return byFrame;
}

export interface Teaching extends Omit<MarkedFrame, 'pixels'> {
  readonly frame: number;
}

/** Those with most examples first. Empty if there is no example at all. */
export function teachingsIn(
  marks: ClipMarks,
  claims: ReadonlyMap<number, readonly FrameClaim[]>,
): Teaching[] {
  const hasOwn = [...claims.values()].flat().some(({ example, wasFound }) => example?.area && !wasFound);
  const all = [...new Set([...claims.keys(), ...marks.background.keys()])].map((frame): Teaching => {
    const shown = (claims.get(frame) ?? []).filter(({ example }) => example?.area);
    const areMany = shown.filter(({ isExact }) => isExact).length >= TEACHING_MASKS;
    const taught = shown.filter(({ wasFound, isExact }) => !wasFound || !hasOwn || (isExact && areMany));
    return {
      frame,
      examples: taught.map(({ example }) => example!),
      mayBeWhole: taught.length > 0 && taught.every(({ isExact }) => isExact),
      rejected: marks.background.get(frame),
    };
  });
  const weight = ({ examples, rejected }: Teaching): number =>
    examples.length + 1 - 1 / (1 + (rejected?.area ?? 0));
  all.sort((a, b) => weight(b) - weight(a) || a.frame - b.frame);
  const withExamples = all.filter(({ examples }) => examples.length > 0).slice(0, MOST_FRAMES);
  const rejections = all
    .filter(({ examples, rejected }) => examples.length === 0 && rejected)
    .slice(0, MOST_FRAMES);
  return withExamples.length > 0 ? [...withExamples, ...rejections] : [];
}
