import type { Size } from '../geometry';
import type { ClipMarks, Prompt } from './marks';
import { BACKGROUND, type FrameMarks } from './planes';
import { EMPTY_STENCIL, stencilsByValue, type Stencil } from './stencil';

export interface PlaneOptions {
  /** A mask says nothing about ids that it lacks. Otherwise it covers every id that is in any of the masks. */
  readonly partialMasks?: boolean;
}

/** Deals planes of marks out to their objects. Each plane is read once, and not kept. */
export function marksFromPlanes(
  planes: Iterable<readonly [number, FrameMarks]>,
  size: Size,
  { partialMasks = false }: PlaneOptions = {},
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
      if (id === BACKGROUND) continue;
      maskedIds.add(id);
      add(id, frame, { mask: own });
    }
  }
  // Masks that hold no id at all can only be meant to say that the painted objects are absent.
  const covered = partialMasks ? [] : [...(maskedIds.size > 0 ? maskedIds : prompts.keys())];
  for (const id of covered) for (const frame of maskedFrames) add(id, frame, { mask: EMPTY_STENCIL });
  const objects = [...prompts].map(([id, own]) => ({ id, prompts: own, locks: new Map() }));
  return { objects: objects.sort((a, b) => a.id - b.id), background };
}
