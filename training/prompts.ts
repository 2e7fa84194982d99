// A made-up person's first marks on an object, and the selector's samples from them.
import { pixelsIn } from '../src-main/evidence/image/crop';
import { boundsArea, meet, padded } from '../src-main/evidence/image/region';
import type { RivalPrompt } from '../src-main/evidence/keys/hints';
import { hintsOf, type Setting } from '../src-main/evidence/keys/key-mask';
import type { Gesture } from '../src-main/evidence/keys/mend';
import { selectorPass, type PassInput } from '../src-main/evidence/keys/pass';
import { select, type KeyFrame } from '../src-main/evidence/keys/select';
import type { Decoder } from '../src-main/evidence/features/decode';
import { motionBetween, overviewOf, SAME_SHOT } from '../src-main/evidence/motion/motion';
import type { Level } from '../src-main/marks/marks';
import type { Frame } from '../src-main/media/clip';
import { boxAround, click, errorsOf, loop, skeleton, stroke, surroundingsOf } from './gestures';
import { recordingDecoder, type Lesson } from './record';
import type { Dice } from './scenes/dice';
import type { Scene } from './scenes/film';
import { withScratchPlanes } from './scratch';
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
  /** The level at which a lone click means it; null if none would. */
  readonly level: Level | null;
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
  return { ...scene, width, height, render };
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

/** The chance that the things beside an object are marked as objects too. */
const TOGETHER = 0.65;

function rivalPrompt(kind: Opening, truth: Truth, { scene }: Subject, dice: Dice): RivalPrompt {
  if (kind === 'box') return { box: boxAround(truth, scene, dice) };
  return { paint: (kind === 'click' ? click : stroke)(errorsOf(truth, null)[0], 1, dice).stencil };
}

export function firstMarks(wanted: Opening, subject: Subject, dice: Dice): [Gesture[], Setting] {
  const { truth, scene, others, level } = subject;
  const kind = level || wanted === 'box' ? wanted : 'both';
  const marked = kind !== 'both' && dice.chance(TOGETHER) ? others.filter(() => dice.chance(0.9)) : [];
  const rivals = marked.map((other) => rivalPrompt(kind, other, subject, dice));
  const setting = {
    box: kind === 'box' ? boxAround(truth, scene, dice) : undefined,
    level: kind === 'click' && rivals.length === 0 ? level! : 'object',
    rivals,
  };
  return [gesturesFor(kind, subject, dice), setting];
}

export function subjectIn(whole: Scene, dice: Dice): Subject | null {
  const t = dice.below(whole.count - 1);
  const isPhoto = Boolean(whole.levels);
  const scene = dice.chance(isPhoto ? 0.2 : 0.55) ? framed(whole, t, dice) : whole;
  const { frame: pixels, ids } = scene.render(t);
  const [first, ...rest] = [1, 2, 3, 4].filter((id) => ids.includes(id)).map((id) => truthOf(ids, id, scene));
  if (!ids.includes(1) || first.shape!.area < FEWEST_PIXELS) return null;
  const beside = rest.filter(
    ({ shape }) => shape!.area >= FEWEST_PIXELS && meet(shape!.bounds, padded(first.shape!.bounds, 3, scene)),
  );
  const next = dice.chance(isPhoto ? 0.1 : 0.45) ? scene.render(t + 1).frame : null;
  const [level = 'object', levelOfBoth = null] = scene.levels ?? [];
  const subject = { scene, pixels, next, truth: first, others: beside, mistaken: null, level };
  if (!ids.includes(2) || beside[0] !== rest[0]) return subject;
  // Of two things that touch, one may be wanted or both.
  const both = truthOf(
    ids.map((id) => Number(id === 1 || id === 2)),
    1,
    scene,
  );
  return dice.chance(isPhoto ? 0.15 : 0.35)
    ? { ...subject, truth: both, others: beside.slice(1), mistaken: first, level: levelOfBoth }
    : { ...subject, mistaken: both };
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
    remembered: (_question, _region, make) => make(),
  };
}

/** Returns the IoU of the first mask. */
export async function simulatePrompts(lesson: Lesson): Promise<number[]> {
  const { scene, dice } = lesson;
  const subject = subjectIn(scene, dice);
  if (!subject) return [];
  const { truth } = subject;
  const decode = recordingDecoder('selector', lesson, truth, truth.shape!.area);
  const kind = dice.weighted<Opening>([
    [42, 'click'],
    [22, 'box'],
    [13, 'stroke'],
    [23, 'both'],
  ]);
  const { score } = await select(
    await keyFrameOf(subject, () => decode),
    hintsOf(...firstMarks(kind, subject, dice)),
    kind !== 'click' && dice.chance(0.35),
  );
  return [iouWith(truth, score)];
}
