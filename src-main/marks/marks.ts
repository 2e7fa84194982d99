// What the user said about a clip. None of it is ever changed in place.
import type { Box, Point } from '../geometry';
import type { FrameSpan } from './frame-span';
import type { MapsFile } from './maps-file';
import type { Stencil } from './stencil';

export type { FrameSpan };

/** What one click may mean, from the least to the most. */
export const LEVELS = ['part', 'object', 'group'] as const;
export type Level = (typeof LEVELS)[number];

/** What a lone click could mean. */
export interface Choices {
  /** The levels that give different masks, from the least to the most. `level`, the chosen one, is among them. */
  readonly levels: readonly Level[];
  readonly level: Level;
  /** Whether the chosen mask is so unlikely to be right that a box would do better than more clicks. */
  readonly hasFailed: boolean;
}

/** What was said of one object on one frame. Paint of any kind wins over `mask`. */
export interface Prompt {
  /** Strokes and clicks: these pixels are this object, and so no other. */
  readonly paint?: Stencil;
  /** These pixels are not this object. They may be another. */
  readonly exclude?: Stencil;
  readonly box?: Box;
  /** What the first click of `paint` means, if not the object. */
  readonly level?: Exclude<Level, 'object'>;
  /** The whole object. An empty one says that it is absent. */
  readonly mask?: Stencil;
  /** The mask is empty only because a picture of several objects' masks lacked this one. */
  readonly omitted?: true;
  /**
   * One pixel of each gesture in `paint`, `exclude` and `mask`, so that a later one need not undo an earlier one. `turn`
   * rises over all of the object's frames. Marks from files have none.
   */
  readonly order?: readonly { readonly x: number; readonly y: number; readonly turn: number }[];
  /** A `key` always starts tracks. A mask that is a `label` was edited by hand: only its edits count on other frames. */
  readonly role?: 'key' | 'label';
  /** Edits by hand that are held to this frame: they change these pixels of it, and nothing else. */
  readonly added?: Stencil;
  readonly removed?: Stencil;
}

/** One object's finished result on one frame, which is served as it is. */
export interface Lock {
  readonly mask: Stencil;
  /** The probability and the ends of its interval over `box`, packed into these bytes of a file. */
  readonly box: Box;
  readonly planes: { readonly file: MapsFile; readonly start: number; readonly length: number };
  readonly areaLower: number;
  readonly areaUpper: number;
  readonly centroidBand?: { readonly x: readonly [number, number]; readonly y: readonly [number, number] };
  readonly doubt: number;
  /** Rises with each locking on its frame, from 0. Where soft edges overlap, the later lock yields. */
  readonly turn: number;
  /** Of all the above. */
  readonly hash: string;
}

export interface ObjectMarks {
  readonly id: number;
  /** By frame, like `locks`. */
  readonly prompts: ReadonlyMap<number, Prompt>;
  /** The frames on which it exists: the whole clip unless given. Prompts outside it are kept. */
  readonly span?: FrameSpan;
  /** A lock wins over every other mark and over the span. */
  readonly locks: ReadonlyMap<number, Lock>;
  /** Only for an object that was found or linked rather than marked: the cells at these places are this object. */
  readonly pins?: readonly Pin[];
  /** Its mother, or 0 for none, in place of what the linker makes of it. */
  readonly parent?: number;
}

export interface Pin extends Point {
  readonly frame: number;
}

export interface ClipMarks {
  /** By ascending id. */
  readonly objects: readonly ObjectMarks[];
  /** By frame: pixels that are no object. They correct the objects that they touch. */
  readonly background: ReadonlyMap<number, Stencil>;
}

export const NO_MARKS: ClipMarks = { objects: [], background: new Map() };

export function marksOfObject({ objects }: ClipMarks, id: number): ObjectMarks {
  // By bisection, since there may be thousands.
  let low = 0;
  for (let high = objects.length; low < high;) {
    const middle = (low + high) >> 1;
    if (objects[middle].id < id) low = middle + 1;
    else high = middle;
  }
  return objects[low]?.id === id ? objects[low] : { id, prompts: new Map(), locks: new Map() };
}

export const inSpan = ({ span }: Pick<ObjectMarks, 'span'>, frame: number): boolean =>
  !span || (frame >= span.first && frame <= span.last);

/** Whether a prompt says where its object is, and not only where it is not. */
export const locates = ({ paint, box, mask }: Prompt): boolean => Boolean(paint?.area || box || mask?.area);

/** The prompts that count, by ascending frame: those within the span, and each lock there as a whole mask. */
export function promptsInForce(object: ObjectMarks): Map<number, Prompt> {
  const locked = [...object.locks].map(([frame, { mask }]): [number, Prompt] => [frame, { mask }]);
  const all = new Map([...object.prompts, ...locked]);
  return new Map([...all].filter(([frame]) => inSpan(object, frame)).sort(([a], [b]) => a - b));
}

const locatingFrames = ({ prompts, locks }: ObjectMarks): number[] => [
  ...[...prompts].filter(([frame, prompt]) => !locks.has(frame) && locates(prompt)).map(([frame]) => frame),
  ...[...locks].filter(([, { mask }]) => mask.area > 0).map(([frame]) => frame),
];

/** The objects that there is something to track from. */
export function locatedObjects({ objects }: ClipMarks): ObjectMarks[] {
  return objects.filter((object) => locatingFrames(object).length > 0);
}

/** The marks to track with: a span with nothing to track from reaches out to the nearest frame that has. */
export function withSpansReachingPrompts(marks: ClipMarks): ClipMarks {
  const objects = marks.objects.map((object) => {
    const frames = locatingFrames(object);
    if (frames.length === 0 || frames.some((frame) => inSpan(object, frame))) return object;
    const { first, last } = object.span!;
    const distance = (frame: number): number => Math.max(first - frame, frame - last);
    const [nearest] = frames.sort((a, b) => distance(a) - distance(b) || a - b);
    return { ...object, span: { first: Math.min(first, nearest), last: Math.max(last, nearest) } };
  });
  return { ...marks, objects };
}

export const framesOf = ({ first, last }: FrameSpan): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The frames that have a prompt or background paint, ascending. */
export function markedFrames({ objects, background }: ClipMarks): number[] {
  const frames = [...background.keys(), ...objects.flatMap(({ prompts }) => [...prompts.keys()])];
  return [...new Set(frames)].sort((a, b) => a - b);
}

/** The frames on which two sets of marks have other prompts, locks or background paint. */
export function changedFrames(before: ClipMarks, after: ClipMarks): number[] {
  const differing = <T>(a: ReadonlyMap<number, T>, b: ReadonlyMap<number, T>): number[] =>
    a === b ? [] : [...a.keys(), ...b.keys()].filter((frame) => a.get(frame) !== b.get(frame));
  const ofObjects = [...before.objects, ...after.objects].flatMap(({ id }) => {
    const [old, now] = [marksOfObject(before, id), marksOfObject(after, id)];
    return [...differing(old.prompts, now.prompts), ...differing(old.locks, now.locks)];
  });
  return [...new Set([...differing(before.background, after.background), ...ofObjects])];
}

/** Equal for prompts that say the same. */
export function hashOfPrompt({
  paint,
  exclude,
  box,
  level,
  mask,
  order,
  role,
  added,
  removed,
}: Prompt = {}): string {
  const corners = box && [box.x, box.y, box.width, box.height];
  const turns = order?.map(({ x, y, turn }) => [x, y, turn]);
  return [
    paint?.hash,
    exclude?.hash,
    corners,
    mask?.hash,
    turns,
    role,
    added?.hash,
    removed?.hash,
    level,
  ].join('/');
}
