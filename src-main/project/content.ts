import { BACKGROUND, UNMARKED } from '../marks/planes';
import { DEFAULT_SETTINGS, type Settings } from '../segment/settings';
import { valuesOf, type Runs } from './runs';
import type { ProjectObject } from './schemas';

/** `FrameMarks`, packed. At least one of the two is present. */
export interface PackedMarks {
  readonly strokes?: Runs;
  readonly mask?: Runs;
}

/** All that the user made. It is never changed in place, so the steps of a history share most of it. */
export interface Content {
  /** By ascending id. Every id in `marks` is here. */
  readonly objects: readonly ProjectObject[];
  readonly settings: Settings;
  readonly marks: ReadonlyMap<number, PackedMarks>;
}

/** Colours that footage seldom has come first. None is near white, which is the background's ink. */
const COLORS = ['#f04ed2', '#2fd6f5', '#ffd83d', '#7ded5c', '#ff7a45', '#9d7bff', '#2ecc9a', '#ff5c7a'];

/** The object that a colour key finds. */
export const KEYED_OBJECT = 1;

function newObject(id: number): ProjectObject {
  return { id, name: `Object ${id}`, color: COLORS[(id - 1) % COLORS.length], hidden: false };
}

export function newContent(settings: Partial<Settings> = {}): Content {
  return { objects: [newObject(1)], settings: { ...DEFAULT_SETTINGS, ...settings }, marks: new Map() };
}

/** The objects, with a new one for each id that has none. */
export function withObjects(objects: readonly ProjectObject[], ids: Iterable<number>): ProjectObject[] {
  const added = [...new Set(ids)].filter((id) => !objects.some((object) => object.id === id));
  return [...objects, ...added.map(newObject)].sort((a, b) => a.id - b.id);
}

export function objectIdsIn({ strokes = [], mask = [] }: PackedMarks): number[] {
  return [...valuesOf(strokes), ...valuesOf(mask)].filter((id) => id !== UNMARKED && id !== BACKGROUND);
}

/** Whether there is anything to look for: a colour key, or a mark on some object. */
export function canSegment({ settings, marks }: Content): boolean {
  if (settings.keyColor && settings.backgroundColor) return true;
  return [...marks.values()].some((frame) => objectIdsIn(frame).length > 0);
}
