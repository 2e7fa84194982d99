// The mask of a marked frame. Gestures take effect one by one, so that a later one undoes no earlier one.
import { componentsOf } from '../../components';
import type { Size } from '../../geometry';
import type { Prompt } from '../../marks/marks';
import { centroidOf, EMPTY_STENCIL, stencilsByValue, union, unpack, type Stencil } from '../../marks/stencil';
import { distanceFrom } from '../image/distance';
import { above, inverted } from '../image/masks';
import { boundsOfBox, cellAt, regionOver, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { maskIou, scoreOn, SURE } from '../score';
import { correct, type KeyMask } from './correct';
import { touchedCells, type Hints } from './hints';
import type { Gesture } from './mend';
import { select, type KeyFrame } from './select';

export interface OrderedGesture extends Gesture {
  /** When it was made; Infinity if that is not known, as for marks from files. */
  readonly turn: number;
}

/** A piece of paint is a click if it is about round, and no wider than so many pixels or this share of the frame. */
const CLICK = { pixels: 12, share: 0.025 };
/** A gesture contradicts a mask if this share of its pixels do, or so many: a long stroke may cross a small error. */
const CONTRADICTION = { share: 0.02, pixels: 12 };
/** The most gestures of unknown order that are applied one by one. The rest still count as paint. */
const MOST_UNORDERED = 16;
/** The most clicks of unknown order that are tried as the first. */
const FIRST_CLICKS = 3;

/** The connected pieces of a prompt's paint, and of all that is marked as something else. */
export function gesturesOf(
  { paint, exclude, order = [] }: Prompt,
  others: readonly Stencil[],
): OrderedGesture[] {
  const split = (stencil: Stencil | undefined, sign: 1 | -1, turns: typeof order): OrderedGesture[] => {
    if (!stencil?.area) return [];
    const { box } = stencil;
    const { labels } = componentsOf(unpack(stencil), box);
    const labelAt = (x: number, y: number): number =>
      x >= box.x && x < box.x + box.width ? labels[(y - box.y) * box.width + x - box.x] : 0;
    return [...stencilsByValue(labels, box)].map(([label, piece]) => ({
      stencil: piece,
      sign,
      turn: Math.min(...turns.filter(({ x, y }) => labelAt(x, y) === label).map(({ turn }) => turn)),
    }));
  };
  return [
    ...split(paint, 1, order),
    ...split(exclude, -1, order),
    ...others.flatMap((other) => split(other, -1, [])),
  ];
}

export function isClick({ stencil: { box } }: Gesture, { width, height }: Size): boolean {
  const [shorter, longer] = [Math.min(box.width, box.height), Math.max(box.width, box.height)];
  return longer <= Math.max(CLICK.pixels, CLICK.share * Math.max(width, height)) && longer <= 2 * shorter;
}

export function contradicts({ stencil, sign }: Gesture, score: Field | null): boolean {
  if (!score) return sign > 0;
  const [pixels, under] = [unpack(stencil), scoreOn(score, regionOver(boundsOfBox(stencil.box), 1))];
  let wrong = 0;
  for (let i = 0; i < pixels.length; i++) if (pixels[i] && sign * under[i] <= 0) wrong++;
  return wrong > Math.min(CONTRADICTION.share * stencil.area, CONTRADICTION.pixels);
}

/** The gestures, those furthest from a mask's outline first. */
function byDepth<T extends Gesture>(gestures: readonly T[], { region, data }: Field): readonly T[] {
  if (gestures.length === 1) return gestures;
  const mask = above(data);
  const [outside, inside] = [distanceFrom(mask, region), distanceFrom(inverted(mask), region)];
  const depths = gestures.map(({ stencil }) => {
    const { x, y } = centroidOf(stencil) ?? stencil.box;
    return outside[cellAt(region, x, y)] + inside[cellAt(region, x, y)];
  });
  return [...gestures.keys()].sort((a, b) => depths[b] - depths[a]).map((i) => gestures[i]);
}

/** What a frame says of an object beside its gestures. */
export type Setting = Partial<Pick<Hints, 'box' | 'level' | 'rivals'>>;

export function hintsOf(
  gestures: readonly Gesture[],
  { box, level = 'object', rivals = [] }: Setting = {},
): Hints {
  const joined = (sign: number): Stencil =>
    gestures.reduce(
      (all, gesture) => (gesture.sign === sign ? union(all, gesture.stencil) : all),
      EMPTY_STENCIL,
    );
  return { paint: joined(1), against: joined(-1), box, level, rivals };
}

/** The mask as the selector sees it, with the paint imposed, and nothing outside a box. */
async function firstMask(frame: KeyFrame, hints: Hints, thorough = false): Promise<KeyMask> {
  const { score, quality } = await select(frame, hints, thorough);
  const { region } = score;
  const inBox = hints.box && regionOver(boundsOfBox(hints.box), Infinity);
  const data = inBox ? scoreOn({ region: inBox, data: Float32Array.of(SURE) }, region) : score.data.slice();
  for (let i = 0; i < data.length; i++) data[i] = Math.min(data[i], score.data[i]);
  // A box around nothing that the selector can make out still marks its middle.
  const middle =
    inBox && !shapeOf({ region, data })
      ? cellAt(region, inBox.x + inBox.stepX / 2, inBox.y + inBox.stepY / 2)
      : -1;
  touchedCells(hints.paint, region).forEach((touched, i) => {
    if (touched || i === middle) data[i] = Math.max(data[i], 2);
  });
  return { score: { region, data }, quality, isTracked: false };
}

/** What the first mask rests on: the first gesture if that is known, or else the strokes, or else one click. */
async function openingOf(
  frame: KeyFrame,
  gestures: readonly OrderedGesture[],
  setting: Setting,
): Promise<OrderedGesture[]> {
  const { box } = setting;
  const positive = gestures.filter(({ sign }) => sign > 0);
  if (gestures.some(({ turn }) => turn < Infinity))
    return box ? [] : [positive.reduce((a, b) => (b.turn < a.turn ? b : a))];
  const strokes = gestures.filter((gesture) => !isClick(gesture, frame.pixels));
  if (box || strokes.some(({ sign }) => sign > 0)) return strokes;
  if (positive.length === 1) return [...strokes, ...positive];
  // People click first in the middle of an object, so that is the click which alone comes nearest to them all.
  const { score } = await firstMask(frame, hintsOf(gestures, setting));
  const [candidates, likeness]: [OrderedGesture[], number[]] = [
    byDepth(positive, score).slice(0, FIRST_CLICKS),
    [],
  ];
  for (const click of candidates)
    likeness.push(maskIou(score, (await firstMask(frame, hintsOf([...strokes, click], setting))).score));
  return [...strokes, candidates[likeness.indexOf(Math.max(...likeness))]];
}

/**
 * Strokes of unknown order that contradict a mask on one side count as one gesture, with any dots among them. One by
 * one, each would have its own chance to reach too far.
 */
function withStrokesJoined(gestures: readonly OrderedGesture[], score: Field, size: Size): OrderedGesture[] {
  const wrong = gestures.filter((gesture) => gesture.turn === Infinity && contradicts(gesture, score));
  const sides = [1, -1]
    .map((sign) => wrong.filter((gesture) => gesture.sign === sign))
    .filter((side) => side.some((gesture) => !isClick(gesture, size)));
  return [
    ...gestures.filter((gesture) => !sides.some((side) => side.includes(gesture))),
    ...sides.map((side) => side.reduce((a, b) => ({ ...a, stencil: union(a.stencil, b.stencil) }))),
  ];
}

/**
 * Without a `start`, the gestures or the box must say where the object is. With one, they correct it, and the
 * result is `start` itself if none contradicts it.
 */
export async function keyMaskOf(
  frame: KeyFrame,
  given: readonly OrderedGesture[],
  start: KeyMask | null,
  setting: Setting = {},
): Promise<KeyMask> {
  const gestures = start ? withStrokesJoined(given, start.score, frame.pixels) : given;
  const unorderedStrokes = gestures.filter(
    (gesture) => gesture.turn === Infinity && !isClick(gesture, frame.pixels),
  );
  const heeded = new Set(start ? unorderedStrokes : await openingOf(frame, gestures, setting));
  // A click must answer at once. Whoever takes the time to draw wants the better mask.
  const isDrawn = Boolean(setting.box) || [...heeded].some((gesture) => !isClick(gesture, frame.pixels));
  let mask = start ?? (await firstMask(frame, hintsOf([...heeded], setting), isDrawn));
  const apply = async (gesture: OrderedGesture): Promise<void> => {
    heeded.add(gesture);
    if (contradicts(gesture, mask.score))
      mask = await correct(
        frame,
        hintsOf([...heeded], { rivals: setting.rivals }),
        mask,
        gesture,
        !isClick(gesture, frame.pixels),
      );
  };

  for (const gesture of gestures.filter(({ turn }) => turn < Infinity).sort((a, b) => a.turn - b.turn))
    await apply(gesture);
  // People click in the largest error, so the deepest contradiction is the best guess at what came next.
  let left = gestures.filter(({ turn }) => turn === Infinity);
  for (let turn = 0; turn < MOST_UNORDERED; turn++) {
    const wrong = left.filter((gesture) => contradicts(gesture, mask.score));
    if (wrong.length === 0) break;
    for (const gesture of left) if (gesture.sign > 0 && !wrong.includes(gesture)) heeded.add(gesture);
    const [next] = byDepth(wrong, mask.score);
    left = left.filter((gesture) => gesture !== next);
    await apply(next);
  }
  return mask;
}
