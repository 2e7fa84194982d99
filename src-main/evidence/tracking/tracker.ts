// The state of one object's track. It is plain data, and each step makes a new one.
import type { Exposure } from '../features/picture';
import type { Bounds, Field } from '../image/region';
import type { Shape } from '../image/shape';
import type { Shift } from '../motion/shift';
import type { Description, Memory, MemoryFrame } from './memory';

/** The object as it was seen in one frame. */
export interface ObjectView {
  readonly frame: number;
  /** The key's, but for any steps in the light since. */
  readonly exposure: Exposure;
  readonly score: Field;
  readonly shape: Shape;
  /** A point that moves with the object as a whole, also while part of it is hidden. */
  readonly anchor: Shift;
  /** Pixels a frame, in the direction of tracking. */
  readonly velocity: Shift;
  /** Its velocity over the last frames in which it showed well. A hidden object is taken to keep it. */
  readonly course: Shift;
  /** From 0 to 1 at stride 2: where the object is, hidden parts included. `extent` holds it. */
  readonly amodal: Field;
  readonly extent: Bounds;
  /** From 0 to 1 at stride 2: how far each cell comes from the key's mask by flow alone. */
  readonly descent: Field;
  /** At stride 2: how much more each cell has lately moved like the object than like the background. */
  readonly comotion: Field;
  /** From about -1 to 1 at stride 4: how like the object each cell looked, to all of its memory and to its keys. */
  readonly likeness: Readonly<Record<'memory' | 'keys', Field>>;
  /** The IoU that its mask is expected to have. */
  readonly quality: number;
  /** From 0 to 1: how like the keys it looks; and the same when a search found it, or 0 if none did. */
  readonly familiarity: number;
  readonly foundAt: number;
  /** Whether it was found by a search, and has since come to look like something else. */
  readonly drifted: boolean;
}

export interface Tracker {
  /** Null until the key has been learnt. */
  readonly memory: Memory | null;
  readonly last: ObjectView;
  /** The last view of all of the object, which a search compares with. */
  readonly whole: ObjectView;
  /** The last view's close-up, until it has been learnt; and with a key's, the object's other keys. */
  readonly pending: { readonly seen: Description; readonly guides: readonly MemoryFrame[] } | null;
  /** The area in pixels that the object has when none of it is hidden. */
  readonly area: number;
  /** As its key was. It stays, so that the memory keeps its scale. */
  readonly isBlob: boolean;
  /** How much further than the whole frame's flow the object last moved. That flow misses small objects. */
  readonly slip: Shift;
  /** How well the frames matched at the last step that followed the flow; 0 before any. */
  readonly match: number;
  /** By rival's id: from 1, in front of it, to -1, behind it. */
  readonly depths: Readonly<Record<number, number>>;
}

export interface SettledTracker extends Tracker {
  readonly memory: Memory;
}

/** Another object, as it was in the frame before the one in hand. */
export interface Rival {
  readonly id: number;
  readonly view: ObjectView;
}

/** The other objects that can show within some bounds. A step depends on no others than it asks for. */
export type RivalsIn = (bounds: Bounds) => readonly Rival[];
