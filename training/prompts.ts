// A made-up person's first marks on an object, and the selector's samples from them.
import { pixelsIn } from '../src-main/evidence/image/crop';
import { boundsArea, meet, padded } from '../src-main/evidence/image/region';
import { hintsOf } from '../src-main/evidence/keys/key-mask';
import type { Gesture } from '../src-main/evidence/keys/mend';
import { selectorPass, type PassInput } from '../src-main/evidence/keys/pass';
import { select, type KeyFrame } from '../src-main/evidence/keys/select';
import type { Decoder } from '../src-main/evidence/features/decode';
import { motionBetween, overviewOf, SAME_SHOT } from '../src-main/evidence/motion/motion';
import type { Box } from '../src-main/geometry';
import type { Frame } from '../src-main/media/clip';
import { boxAround, click, errorsOf, loop, skeleton, stroke, surroundingsOf } from './gestures';
import { recordingDecoder } from './record';
import type { Dice } from './scenes/dice';
import type { Scene } from './scenes/film';
import { withScratchPlanes } from './scratch';
import type { Shard } from './shard';
import { iouWith, truthOf, type Truth } from './truth';

const FEWEST_PIXELS = 50;

/** An object to be marked in one frame. */
export interface Subject {
  readonly scene: Scene;
  readonly pixels: Frame;
  readonly next: Frame | null;
  readonly truth: Truth;
  /** The things beside it. */
  readonly others: readonly Truth[];
  /** What could be taken for it: one of two things that touch, where both are wanted, or the reverse. */
  readonly mistaken: Truth | null;
}

/** The scene cut down so that object 1 fills much of it, as the subject of a photograph does. */
function framed(scene: Scene, t: number, dice: Dice): Scene {
  const still = scene.render(t);
  const bounds = truthOf(still.ids, 1, scene).shape?.bounds;
  if (!bounds) return scene;
  const [a, b, c, d] = [0, 1, 2, 3].map(
    () => Math.sqrt(boundsArea(bounds)) * (dice.chance(0.1) ? -0.1 : dice.scale(0.05, 0.8)),
  );
  const view = padded(
    { left: bounds.left - a, top: bounds.top - b, right: bounds.right + c, bottom: bounds.bottom + d },
    4,
    scene,
  );
  const cut = (frame: Frame): Frame => pixelsIn(frame, view);
  const { width, height } = cut(still.frame);
  const render: Scene['render'] = (other) => {
    const { frame, ids } = other === t ? still : scene.render(other);
    return { frame: cut(frame), ids: cut({ ...frame, channels: 1, data: ids }).data as Uint8Array };
  };
  return { width, height, count: scene.count, render };
}

export type Opening = 'click' | 'stroke' | 'both' | 'box';

/** Whoever paints background paints on the things beside the object first. */
function gesturesFor(kind: Opening, { truth, others, scene }: Subject, dice: Dice): Gesture[] {
  const [object] = errorsOf(truth, null);
  if (kind === 'click') return [click(object, 1, dice)];
  if (kind === 'box') return [];
  const own = dice.chance(0.25)
    ? [skeleton(object, 1, dice)]
    : Array.from({ length: 1 + dice.below(3) }, () => stroke(object, 1, dice));
  if (kind === 'stroke') return own;
  for (const other of others) if (dice.chance(0.85)) own.push(stroke(errorsOf(other, null)[0], -1, dice));
  if (dice.chance(0.6)) return [...own, loop(truth, scene, dice, dice.chance(0.7))];
  const ground = surroundingsOf(truth, scene, dice);
  return [...own, ...Array.from({ length: 1 + dice.below(4) }, () => stroke(ground, -1, dice))];
}

export function firstMarks(kind: Opening, subject: Subject, dice: Dice): [Gesture[], Box | undefined] {
  const box = kind === 'box' ? boxAround(subject.truth, subject.scene, dice) : undefined;
  return [gesturesFor(kind, subject, dice), box];
}

export function subjectIn(whole: Scene, dice: Dice): Subject | null {
  const t = dice.below(whole.count - 1);
  const scene = dice.chance(0.55) ? framed(whole, t, dice) : whole;
  const { frame: pixels, ids } = scene.render(t);
  // Of two things that touch, one may be wanted or both.
  const [first, second] = [truthOf(ids, 1, scene), truthOf(ids, 2, scene)];
  const touching =
    first.shape && second.shape && meet(first.shape.bounds, second.shape.bounds) && dice.chance(0.8);
  const both = touching
    ? truthOf(
        ids.map((id) => Number(id === 1 || id === 2)),
        1,
        scene,
      )
    : null;
  const [truth, mistaken] = both
    ? dice.chance(0.5)
      ? [first, both]
      : [both, first]
    : [second.shape && dice.chance(0.4) ? second : first, null];
  const { shape } = truth;
  if (!shape || shape.area < FEWEST_PIXELS) return null;
  const others = (truth === both ? [] : [first, second]).filter(
    (other) => other !== truth && other.shape && meet(other.shape.bounds, shape.bounds),
  );
  const next = dice.chance(0.45) ? scene.render(t + 1).frame : null;
  return { scene, pixels, next, truth, others, mistaken };
}

/** A pass takes the product's own decoder unless `decoderFor` gives one. */
export async function keyFrameOf(
  { pixels, next }: Pick<Subject, 'pixels' | 'next'>,
  decoderFor?: (input: PassInput) => Decoder | undefined,
): Promise<KeyFrame> {
  const motion =
    next && (await withScratchPlanes(() => motionBetween(overviewOf(pixels), overviewOf(next)))());
  return {
    pixels,
    neighbour: async () =>
      next && motion && motion.match >= SAME_SHOT ? { pixels: next, flow: motion.flow } : null,
    pass: withScratchPlanes((input) => selectorPass(input, decoderFor?.(input))),
    remembered: (_question, _thorough, make) => make(),
  };
}

/** Returns the IoU of the first mask. */
export async function simulatePrompts(
  scene: Scene,
  shard: Shard,
  dice: Dice,
  taught = false,
): Promise<number[]> {
  const subject = subjectIn(scene, dice);
  if (!subject) return [];
  const { truth } = subject;
  const decode = recordingDecoder(taught ? null : 'selector', truth, truth.shape!.area, shard, dice);
  const kind = subject.mistaken
    ? 'both'
    : dice.weighted<Opening>([
        [28, 'click'],
        [13, 'box'],
        [19, 'stroke'],
        [40, 'both'],
      ]);
  const { score } = await select(
    await keyFrameOf(subject, () => decode),
    hintsOf(...firstMarks(kind, subject, dice)),
    kind !== 'click' && dice.chance(0.6),
  );
  return [iouWith(truth, score)];
}
