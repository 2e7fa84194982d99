// Samples for the selector: a made-up person marks an object, then corrects what the selector makes of it.
import { closeUpAround } from '../src-main/evidence/features/close-up';
import { boundsArea, meet, padded, type Field } from '../src-main/evidence/image/region';
import { pixelsIn } from '../src-main/evidence/image/crop';
import type { Frame } from '../src-main/media/clip';
import { hintsOf } from '../src-main/evidence/keys/key-mask';
import { mend, type Gesture } from '../src-main/evidence/keys/mend';
import { selectorPass } from '../src-main/evidence/keys/pass';
import { select, type KeyFrame } from '../src-main/evidence/keys/select';
import { motionBetween, overviewOf, SAME_SHOT } from '../src-main/evidence/motion/motion';
import { scoreOn, SURE } from '../src-main/evidence/score';
import { withScratchPlanes } from '../src-main/kernels/scratch-planes';
import { boxAround, click, errorsOf, loop, skeleton, stroke, surroundingsOf } from './gestures';
import { recordingDecoder } from './record';
import type { Dice } from './scenes/dice';
import type { Scene } from './scenes/film';
import type { Shard } from './shard';
import { blot, ellipseIn, iouWith, roughened, truthOf, type Truth } from './truth';

const FEWEST_PIXELS = 50;
/** Nobody corrects an error that is shallower than so many cells. */
const SLIGHT_ERROR = 2;

/** The truth as a tracker might have it: rough, with a part missing or a piece of background attached. */
function spoilt(truth: Truth, scene: Scene, dice: Dice, errors: number): Field {
  const { bounds, area } = truth.shape!;
  const region = closeUpAround(bounds, scene, 0.2 * Math.sqrt(area));
  const shares = scoreOn(truth, region, 0);
  const data = roughened(shares, region, dice.between(0, 2), dice);
  for (let made = 0; made < errors; made++)
    blot({ region, data }, ellipseIn(truth.shape!, 0.7, dice), dice.sign() * dice.between(2, SURE));
  return { region, data };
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

/** `others` are the things beside the object. Whoever paints background paints on those first. */
function opening(kind: string, truth: Truth, others: readonly Truth[], scene: Scene, dice: Dice): Gesture[] {
  const [object] = errorsOf(truth, null);
  if (kind === 'click') return [click(object, 1, dice)];
  if (kind !== 'stroke' && kind !== 'both') return [];
  const own = dice.chance(0.25)
    ? [skeleton(object, 1, dice)]
    : Array.from({ length: 1 + dice.below(3) }, () => stroke(object, 1, dice));
  if (kind === 'stroke') return own;
  for (const other of others) if (dice.chance(0.85)) own.push(stroke(errorsOf(other, null)[0], -1, dice));
  if (dice.chance(0.6)) return [...own, loop(truth, scene, dice, dice.chance(0.7))];
  const ground = surroundingsOf(truth, scene, dice);
  return [...own, ...Array.from({ length: 1 + dice.below(4) }, () => stroke(ground, -1, dice))];
}

/** Returns the IoU after the first prompt. */
export async function simulatePrompts(
  whole: Scene,
  shard: Shard,
  dice: Dice,
  taught = false,
): Promise<number[]> {
  const t = dice.below(whole.count - 1);
  const scene = dice.chance(0.55) ? framed(whole, t, dice) : whole;
  const { frame: pixels, ids } = scene.render(t);
  // Of two things that touch, one may be wanted or both. A tracker's error is then the other choice.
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
  if (!truth.shape || truth.shape.area < FEWEST_PIXELS) return [];
  const next = dice.chance(0.45) ? scene.render(t + 1).frame : null;
  const motion =
    next && (await withScratchPlanes(() => motionBetween(overviewOf(pixels), overviewOf(next)))());
  const decode = recordingDecoder(taught ? null : 'selector', truth, truth.shape.area, shard, dice);
  const frame: KeyFrame = {
    pixels,
    neighbour: next && motion && motion.match >= SAME_SHOT ? { pixels: next, flow: motion.flow } : null,
    pass: withScratchPlanes((input) => selectorPass(input, decode)),
  };

  const kind = mistaken
    ? dice.pick(['tracked', 'both'])
    : dice.weighted([
        [28, 'click'],
        [13, 'box'],
        [19, 'stroke'],
        [40, 'both'],
        [9, 'tracked'],
      ]);
  const others =
    truth === both
      ? []
      : [first, second].filter(
          (other) => other !== truth && other.shape && meet(other.shape.bounds, truth.shape!.bounds),
        );
  const gestures = opening(kind, truth, others, scene, dice);
  const box = kind === 'box' ? boxAround(truth, scene, dice) : undefined;
  let score =
    kind === 'tracked'
      ? spoilt(mistaken ?? truth, scene, dice, mistaken ? dice.below(2) : 1 + dice.below(3))
      : (await select(frame, hintsOf(gestures, box), null)).score;
  const opened = iouWith(truth, score);
  for (
    let rounds = kind === 'click' ? 1 + dice.below(4) : kind === 'tracked' ? 2 : dice.below(2);
    rounds > 0;
    rounds--
  ) {
    const [missed, extra] = errorsOf(truth, score);
    const [area, sign] =
      missed.depth[missed.deepest] > extra.depth[extra.deepest]
        ? ([missed, 1] as const)
        : ([extra, -1] as const);
    if (area.depth[area.deepest] < SLIGHT_ERROR) break;
    const gesture = (
      dice.chance(kind === 'tracked' ? 0.35 : 0.8) ? click : dice.chance(0.5) ? stroke : skeleton
    )(area, sign, dice);
    gestures.push(gesture);
    score = mend(score, (await select(frame, hintsOf(gestures), score)).score, gesture);
  }
  return kind === 'tracked' ? [] : [opened];
}
