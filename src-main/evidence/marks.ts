/** In `strokes`, the value of a pixel that nobody painted. */
export const UNMARKED = 0;
/** In `strokes`, the value of a pixel painted as background. */
export const BACKGROUND = 255;

/**
 * What the user said about one frame, a byte a pixel at the frame's full size.
 * The arrays are never changed in place: caches know them by identity, so an edit makes a new one.
 */
export interface FrameMarks {
  /** `UNMARKED`, an object id, or `BACKGROUND`. Strokes win over `mask`. */
  readonly strokes?: Uint8Array;
  /** A whole key mask: 0 is background, anything else an object id. */
  readonly mask?: Uint8Array;
}

/** Marks by frame index. */
export type Marks = ReadonlyMap<number, FrameMarks>;

const idsOfPlane = new WeakMap<Uint8Array, number[]>();

/** The object ids that occur in a plane of strokes or in a mask. */
export function idsIn(plane: Uint8Array): number[] {
  let ids = idsOfPlane.get(plane);
  if (!ids) {
    const present = new Uint8Array(256);
    for (let i = 0; i < plane.length; i++) present[plane[i]] = 1;
    ids = [...present.keys()].filter((id) => present[id] && id !== UNMARKED && id !== BACKGROUND);
    idsOfPlane.set(plane, ids);
  }
  return ids;
}

/** The ids of all marked objects, ascending. */
export function objectIdsIn(marks: Marks): number[] {
  const planes = [...marks.values()].flatMap(({ strokes, mask }) => [strokes ?? [], mask ?? []].flat());
  return [...new Set((planes as Uint8Array[]).flatMap(idsIn))].sort((a, b) => a - b);
}
