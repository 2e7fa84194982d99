// What the user said about a clip. All of it is plain data, and is never changed in place.
import type { Box } from '../geometry';
import type { Stencil } from './stencil';

/** What was said of one object on one frame. Paint of any kind wins over `mask`. */
export interface Prompt {
  /** Strokes and clicks: these pixels are this object, and so no other. */
  readonly paint?: Stencil;
  /** These pixels are not this object. They may be another. */
  readonly exclude?: Stencil;
  readonly box?: Box;
  /** The whole object. An empty one says that it is absent. */
  readonly mask?: Stencil;
}

/** The frames on which an object exists, both ends included. */
export interface FrameSpan {
  readonly first: number;
  readonly last: number;
}

/** One object's finished result on one frame, which is served as it is. */
export interface Lock {
  readonly mask: Stencil;
  /** The probability and the ends of its interval over `box`, compressed. */
  readonly box: Box;
  readonly planes: Uint8Array;
  readonly areaLower: number;
  readonly areaUpper: number;
  readonly doubt: number;
  /** Of all the above. */
  readonly hash: string;
}

export interface ObjectMarks {
  readonly id: number;
  /** By frame, like `locks`. */
  readonly prompts: ReadonlyMap<number, Prompt>;
  /** The whole clip unless given. Prompts outside it are kept, and say nothing. */
  readonly span?: FrameSpan;
  /** A lock wins over every other mark and over the span. */
  readonly locks: ReadonlyMap<number, Lock>;
}

export interface ClipMarks {
  /** By ascending id. */
  readonly objects: readonly ObjectMarks[];
  /** By frame: pixels that are no object. They correct the objects that they touch. */
  readonly background: ReadonlyMap<number, Stencil>;
}

export const NO_MARKS: ClipMarks = { objects: [], background: new Map() };

export function marksOfObject({ objects }: ClipMarks, id: number): ObjectMarks {
  return objects.find((object) => object.id === id) ?? { id, prompts: new Map(), locks: new Map() };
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

/** The objects that there is something to track from. */
export function locatedObjects({ objects }: ClipMarks): ObjectMarks[] {
  return objects.filter((object) => [...promptsInForce(object).values()].some(locates));
}

/** The frames that have a prompt or background paint, ascending. */
export function markedFrames({ objects, background }: ClipMarks): number[] {
  const frames = [...background.keys(), ...objects.flatMap(({ prompts }) => [...prompts.keys()])];
  return [...new Set(frames)].sort((a, b) => a - b);
}

/** Equal for prompts that say the same. */
export function hashOfPrompt({ paint, exclude, box, mask }: Prompt = {}): string {
  return [paint?.hash, exclude?.hash, box && [box.x, box.y, box.width, box.height], mask?.hash].join('/');
}
