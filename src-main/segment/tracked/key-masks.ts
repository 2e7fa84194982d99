// One object's marks on one frame, turned into a mask.
import { createHash } from 'node:crypto';
import type { Field, Size } from '../../evidence/image/region';
import type { KeyMask } from '../../evidence/keys/correct';
import { scoreOfMask, type RivalPrompt } from '../../evidence/keys/hints';
import {
  contradicts,
  gesturesOf,
  isClick,
  keyMaskOf,
  type OrderedGesture,
} from '../../evidence/keys/key-mask';
import type { KeyFrame } from '../../evidence/keys/select';
import { hashOfPrompt, type ClipMarks, type ObjectMarks, type Prompt } from '../../marks/marks';
import { intersection, subtract, union, type Stencil } from '../../marks/stencil';
import type { Resources } from '../resources';
import { softMaskOf, type SoftMask } from './mask';

export interface FramePrompt {
  readonly frame: number;
  readonly prompt: Prompt;
  /** Background paint, and other objects' paint. */
  readonly others: readonly Stencil[];
  /** The marks of the objects that it is selected together with. */
  readonly rivals?: readonly RivalPrompt[];
}

/** Other objects' marks only shape a key. Elsewhere an object loses to them just what they gain. */
export function marksAt(
  { objects, background }: ClipMarks,
  object: ObjectMarks,
  frame: number,
  isKey = false,
): FramePrompt {
  const rivals = (isKey ? objects : []).flatMap(({ id, prompts }): RivalPrompt[] => {
    const { paint, box, mask } = prompts.get(frame) ?? {};
    return id !== object.id && (paint || box || mask?.area) ? [{ paint, box, mask }] : [];
  });
  const others = [background.get(frame), ...rivals.map(({ paint }) => paint)];
  return {
    frame,
    prompt: object.prompts.get(frame) ?? {},
    others: others.filter((stencil) => stencil !== undefined),
    // A whole mask needs no selecting.
    rivals: object.prompts.get(frame)?.mask?.area ? [] : rivals,
  };
}

/** Edits that are held to their frame are left out: nothing that is computed depends on them. */
const nameOfPrompt = ({ frame, prompt, others, rivals }: FramePrompt): unknown[] => [
  frame,
  hashOfPrompt({ ...prompt, added: undefined, removed: undefined, role: undefined }),
  others.map(({ hash }) => hash),
  rivals?.map(hashOfPrompt),
];

export async function keyFrameAt(
  { footage, pool, memo, store }: Resources,
  frame: number,
): Promise<KeyFrame> {
  return {
    pixels: await footage.frame(frame),
    async neighbour(side) {
      const other = await footage.neighbourInShot(frame, side);
      if (other === undefined) return null;
      return { pixels: await footage.frame(other), flow: (await footage.motion(frame, other)).flow };
    },
    pass: (input) => pool.run('selectorPass', input),
    async remembered({ hints, previous, correction }, region, make) {
      const { paint, against, box, level, rivals } = hints;
      const name = [
        ['pass', frame, region, paint.hash, against.hash, box, level, rivals.map(hashOfPrompt)],
        previous && hashOfField(previous),
        correction && [correction.stencil.hash, correction.sign, correction.isTracked],
      ];
      return (await memo.get(name, async () => store.put(await make()))).get();
    },
  };
}

const hashOfField = ({ region, data }: Field): unknown[] => [
  region,
  createHash('sha1').update(data).digest('base64'),
];

async function maskFrom(
  resources: Resources,
  own: FramePrompt,
  gestures: readonly OrderedGesture[],
  start: KeyMask | null,
): Promise<SoftMask | null> {
  const { score, quality } = await keyMaskOf(await keyFrameAt(resources, own.frame), gestures, start, {
    box: own.prompt.box,
    level: own.prompt.level,
    rivals: own.rivals,
  });
  // Marks that changed, but left the mask as it was, leave its tracks too.
  return resources.memo.get(['key mask', hashOfField(score), quality], () =>
    softMaskOf(resources.store, score, quality),
  );
}

/** The clicks that were made on a whole mask and contradict it. Strokes on one change only their own pixels. */
export function mendingClicks(prompt: Prompt, size: Size): OrderedGesture[] {
  const { mask, paint, exclude } = prompt;
  if (!mask?.area || !(paint || exclude)) return [];
  const isNews = ({ stencil, sign }: OrderedGesture): boolean =>
    (sign > 0 ? subtract : intersection)(stencil, mask).area > stencil.area / 2;
  return gesturesOf(prompt, []).filter(
    (gesture) => gesture.turn < Infinity && isClick(gesture, size) && isNews(gesture),
  );
}

/** The mask of a prompt that stands on its own. */
export function anchorMask(resources: Resources, own: FramePrompt): Promise<SoftMask | null> {
  const { size } = resources.footage;
  const { mask, paint, exclude } = own.prompt;
  return resources.memo.get(['anchor', nameOfPrompt(own)], async () => {
    if (!mask?.area) return maskFrom(resources, own, gesturesOf(own.prompt, own.others), null);
    const clicks = mendingClicks(own.prompt, size);
    if (clicks.length > 0)
      return maskFrom(resources, own, clicks, {
        score: scoreOfMask(mask, size),
        quality: 1,
        isTracked: true,
      });
    const painted = union(
      [...own.others, exclude].reduce((rest: Stencil, other) => subtract(rest, other), mask),
      paint,
    );
    return painted.area ? softMaskOf(resources.store, scoreOfMask(painted, size), 1) : null;
  });
}

/** A tracked mask as a frame's marks would have it: the very same if they agree with it. */
export function correctedMask(
  resources: Resources,
  own: FramePrompt,
  tracked: SoftMask | null,
): Promise<SoftMask | null> {
  return resources.memo.get(['corrected', nameOfPrompt(own), tracked?.score.id], async () => {
    const [gestures, score] = [gesturesOf(own.prompt, own.others), tracked?.score.get() ?? null];
    if (!gestures.some((gesture) => contradicts(gesture, score))) return tracked;
    return maskFrom(
      resources,
      own,
      gestures,
      score && tracked && { score, quality: tracked.quality, isTracked: true },
    );
  });
}
