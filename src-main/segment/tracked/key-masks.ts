// One object's marks on one frame, turned into a mask.
import { createHash } from 'node:crypto';
import { boundsOfBox, regionOver, type Field, type Size } from '../../evidence/image/region';
import type { KeyMask } from '../../evidence/keys/correct';
import { scoreOfMask } from '../../evidence/keys/hints';
import {
  contradicts,
  gesturesOf,
  isClick,
  keyMaskOf,
  type OrderedGesture,
} from '../../evidence/keys/key-mask';
import type { KeyFrame } from '../../evidence/keys/select';
import { scoreOn } from '../../evidence/score';
import { hashOfPrompt, type Prompt } from '../../marks/marks';
import { intersection, subtract, union, unpack, type Stencil } from '../../marks/stencil';
import type { Workshop } from '../workshop';
import { sightingOf, type Sighting } from './sighting';

export interface FramePrompt {
  readonly frame: number;
  readonly prompt: Prompt;
  /** Background paint, and other objects' paint. */
  readonly others: readonly Stencil[];
}

const nameOfPrompt = ({ frame, prompt, others }: FramePrompt): unknown[] => [
  frame,
  hashOfPrompt(prompt),
  others.map(({ hash }) => hash),
];

async function keyFrameAt({ footage, pool, memo, store }: Workshop, frame: number): Promise<KeyFrame> {
  return {
    pixels: await footage.frame(frame),
    async neighbour(side) {
      const other = await footage.neighbourInShot(frame, side);
      if (other === undefined) return null;
      return { pixels: await footage.frame(other), flow: (await footage.motion(frame, other)).flow };
    },
    pass: (input) => pool.run('selectorPass', input),
    async remembered({ hints, previous, correction }, thorough, make) {
      const name = [
        ['mask', frame, thorough, hints.paint.hash, hints.against.hash, hints.box],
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

async function sightingFrom(
  workshop: Workshop,
  own: FramePrompt,
  gestures: readonly OrderedGesture[],
  start: KeyMask | null,
): Promise<Sighting | null> {
  const { score, quality } = await keyMaskOf(
    await keyFrameAt(workshop, own.frame),
    gestures,
    start,
    own.prompt.box,
  );
  return sightingOf(workshop.store, score, quality);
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

export function overlapOf(mask: Stencil, sighting: Sighting | null): number {
  if (!sighting) return 0;
  const [pixels, under] = [unpack(mask), scoreOn(sighting.score.get(), regionOver(boundsOfBox(mask.box), 1))];
  let both = 0;
  for (let i = 0; i < pixels.length; i++) if (pixels[i] && under[i] > 0) both++;
  return both / (mask.area + sighting.shape.area - both);
}

/** The mask of a prompt that stands on its own. */
export function anchorMask(workshop: Workshop, own: FramePrompt): Promise<Sighting | null> {
  const { size } = workshop.footage;
  const { mask, paint, exclude } = own.prompt;
  return workshop.memo.get(['anchor', nameOfPrompt(own)], async () => {
    if (!mask?.area) return sightingFrom(workshop, own, gesturesOf(own.prompt, own.others), null);
    const clicks = mendingClicks(own.prompt, size);
    if (clicks.length > 0)
      return sightingFrom(workshop, own, clicks, {
        score: scoreOfMask(mask, size),
        quality: 1,
        isTracked: true,
      });
    const painted = union(
      [...own.others, exclude].reduce((rest: Stencil, other) => subtract(rest, other), mask),
      paint,
    );
    return painted.area ? sightingOf(workshop.store, scoreOfMask(painted, size), 1) : null;
  });
}

/** A tracked mask as a frame's marks would have it: the very same if they agree with it. */
export function correctedMask(
  workshop: Workshop,
  own: FramePrompt,
  tracked: Sighting | null,
): Promise<Sighting | null> {
  return workshop.memo.get(['corrected', nameOfPrompt(own), tracked?.score.id], async () => {
    const [gestures, score] = [gesturesOf(own.prompt, own.others), tracked?.score.get() ?? null];
    if (!gestures.some((gesture) => contradicts(gesture, score))) return tracked;
    return sightingFrom(
      workshop,
      own,
      gestures,
      score && tracked && { score, quality: tracked.quality, isTracked: true },
    );
  });
}
