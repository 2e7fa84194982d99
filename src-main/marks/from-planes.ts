import type { Size } from '../geometry';
import type { ClipMarks, Prompt } from './marks';
import { BACKGROUND, type FrameMarks } from './planes';
import { EMPTY_STENCIL, stencilsByValue, type Stencil } from './stencil';

export interface PlaneOptions {
  /** A mask says nothing about ids that it lacks. Otherwise it covers every id that is in any of the masks. */
  readonly partialMasks?: boolean;
  /** What masks are about if no plane holds any id. Unless given object 1, which is what a colour key finds. */
  readonly otherwise?: readonly number[];
}

/** Deals planes of marks out to their objects. Each plane is read once, and not kept. */
export function marksFromPlanes(
  planes: Iterable<readonly [number, FrameMarks]>,
  size: Size,
  { partialMasks = false, otherwise = [1] }: PlaneOptions = {},
): ClipMarks {
  const prompts = new Map<number, Map<number, Prompt>>();
  const background = new Map<number, Stencil>();
  const add = (id: number, frame: number, prompt: Prompt): void => {
    if (!prompts.has(id)) prompts.set(id, new Map());
    prompts.get(id)!.set(frame, { ...prompt, ...prompts.get(id)!.get(frame) });
  };
  const [maskedFrames, maskedIds] = [new Set<number>(), new Set<number>()];
  for (const [frame, { strokes, mask }] of planes) {
    for (const [id, paint] of strokes ? stencilsByValue(strokes, size) : []) {
      if (id === BACKGROUND) background.set(frame, paint);
      else add(id, frame, { paint });
    }
    if (!mask) continue;
    maskedFrames.add(frame);
    for (const [id, own] of stencilsByValue(mask, size)) {
      if (id === BACKGROUND && mask.BYTES_PER_ELEMENT === 1) continue;
      maskedIds.add(id);
      add(id, frame, { mask: own });
    }
  }
  // Masks that hold no id at all can only be meant to say that the painted objects are absent.
  const covered = maskedIds.size > 0 ? maskedIds : prompts.size > 0 ? [...prompts.keys()] : otherwise;
  for (const id of partialMasks ? [] : covered) {
    for (const frame of maskedFrames)
      if (!prompts.get(id)?.get(frame)?.mask) add(id, frame, { mask: EMPTY_STENCIL, omitted: true });
  }
  const objects = [...prompts].map(([id, own]) => ({ id, prompts: own, locks: new Map() }));
  return { objects: objects.sort((a, b) => a.id - b.id), background };
}
