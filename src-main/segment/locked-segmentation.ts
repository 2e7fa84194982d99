import type { Size } from '../geometry';
import { InputError } from '../input-error';
import { inSpan, marksOfObject, type ClipMarks, type Lock, type ObjectMarks } from '../marks/marks';
import { stamp, stencilsByValue } from '../marks/stencil';
import { extentOf, lostMaps, mapsOfLock, measurementOfLock } from './locks';
import { labelPixels } from './planes';
import { remeasured } from './remeasure';
import type {
  ComputedSegmentation,
  FrameMaps,
  Measurement,
  ObjectMaps,
  Presence,
  Segmentation,
  Sketch,
  SpanDiagnostics,
  Warning,
} from './result';
import { checkedView, type View } from './settings';
import { despiteDrops } from './workers/pool';
import { yieldToLocks } from './yield-to-locks';

/** The ids that have a lock, in groups by its turn. */
function byTurn(final: ReadonlyMap<number, Lock | undefined>): number[][] {
  const turns = new Set([...final.values()].flatMap((lock) => lock?.turn ?? []));
  return [...turns]
    .sort((a, b) => a - b)
    .map((turn) => [...final.keys()].filter((id) => final.get(id)?.turn === turn));
}

/** A computed result with what the user has made final laid over it: locks, and absence outside a span. */
export class LockedSegmentation implements Segmentation {
  readonly objectIds: readonly number[];
  readonly doubt: (number | null)[];
  readonly warnings: Warning[] = [];
  private readonly objects: readonly ObjectMarks[];
  /** The objects that may be final on some frame: most of a culture's never are. */
  private readonly bounded: readonly ObjectMarks[];
  private readonly computedIds: ReadonlySet<number>;
  private hasLostMaps = false;

  constructor(
    private readonly computed: ComputedSegmentation,
    marks: ClipMarks,
    private readonly size: Size,
    private readonly view: View,
  ) {
    const locked = marks.objects.filter(({ locks }) => locks.size > 0).map(({ id }) => id);
    this.objectIds = [...new Set([...computed.objectIds, ...locked])].sort((a, b) => a - b);
    this.objects = this.objectIds.map((id) => marksOfObject(marks, id));
    this.computedIds = new Set(computed.objectIds);
    this.bounded = this.objects.filter(({ locks, span }) => locks.size > 0 || span);
    this.doubt = computed.doubt.map(() => null);
    this.warnOfLostMaps();
  }

  get suggestedFrame(): number | null {
    return this.computed.suggestedFrame;
  }

  get lineage(): Segmentation['lineage'] {
    return this.computed.lineage;
  }

  get diagnostics(): readonly SpanDiagnostics[] {
    return this.computed.diagnostics;
  }

  /** Call when these frames have a new computed result. */
  update(frames: Iterable<number>): void {
    for (const frame of frames)
      this.doubt[frame] = this.presence(frame).reduce((most, { doubt }) => Math.max(most, doubt), 0);
  }

  has(frame: number): boolean {
    return this.computed.has(frame);
  }

  fingerprint(frame: number): string {
    const final = [...this.finalAt(frame)].map(([id, lock]) => `${id}:${lock?.hash}`);
    return [this.computed.fingerprint(frame), ...final].join();
  }

  presence(frame: number): readonly Presence[] {
    const final = this.finalAt(frame);
    const computed = new Map(this.computed.presence(frame).map((own) => [own.id, own]));
    return this.objectIds.map((id) =>
      final.has(id) ? { id, present: Boolean(final.get(id)?.mask.area), doubt: 0 } : computed.get(id)!,
    );
  }

  async maps(frame: number, given?: Partial<View>): Promise<FrameMaps> {
    const [final, view] = [this.finalAt(frame), checkedView(given, this.view)];
    const computed = await despiteDrops(() => this.computed.maps(frame, view));
    if (final.size === 0) return computed;

    const locked = byTurn(final);
    const held: ObjectMaps[] = [];
    for (const group of locked) {
      const own = await Promise.all(group.map((id) => mapsOfLock(id, final.get(id))));
      held.push(...yieldToLocks(own, held, this.size));
    }
    if ([...final.values()].some((lock) => lock?.planes.file.isLost)) this.warnOfLostMaps();

    // A pixel that a final object had won goes to the next likeliest, unless the lock holds it.
    const free = yieldToLocks(
      computed.objects.filter(({ id }) => !final.has(id)),
      held,
      this.size,
    );
    const ids = labelPixels(free, this.size, view.threshold, 'probability', this.objectIds.at(-1));
    for (const [id, lock] of final) stamp(ids, this.size, lock?.mask, id);

    const masks = stencilsByValue(ids, this.size);
    const made = new Map([...held, ...free].map((own) => [own.id, own]));
    const measured = new Map(computed.measurements.map((own) => [own.id, own]));
    const objects = await Promise.all(this.objectIds.map((id) => made.get(id) ?? mapsOfLock(id)));
    const measurements = this.objectIds.map((id) =>
      final.has(id)
        ? measurementOfLock(id, final.get(id))
        : remeasured(measured.get(id)!, extentOf(masks.get(id))),
    );
    return { ...computed, ids, objects, measurements, ...(locked.length > 0 && { locked }) };
  }

  async measure(frame: number, given?: Partial<View>): Promise<readonly Measurement[]> {
    if (this.finalAt(frame).size > 0) return (await this.maps(frame, given)).measurements;
    return despiteDrops(() => this.computed.measure(frame, checkedView(given, this.view)));
  }

  async sketch(frame: number, given?: Partial<View>): Promise<Sketch | null> {
    if ([...this.finalAt(frame).values()].some(Boolean)) return null;
    return despiteDrops(
      async () => (await this.computed.sketch?.(frame, checkedView(given, this.view))) ?? null,
    );
  }

  private warnOfLostMaps(): void {
    const warnings = this.hasLostMaps ? [] : lostMaps({ objects: this.objects });
    this.warnings.push(...warnings);
    this.hasLostMaps ||= warnings.length > 0;
  }

  /** The objects whose result on a frame is not the computed one: each with its lock, or absent without one. */
  private finalAt(frame: number): Map<number, Lock | undefined> {
    if (!this.has(frame)) {
      const exists = frame in this.doubt;
      throw new InputError(exists ? `Frame ${frame} has no result yet.` : `There is no frame ${frame}.`);
    }
    const final = this.bounded.filter(
      (object) => object.locks.has(frame) || !inSpan(object, frame) || !this.computedIds.has(object.id),
    );
    return new Map(final.map(({ id, locks }) => [id, locks.get(frame)]));
  }
}

/** The result of a run with nothing to look for, as when all that is left of the marks is locked absence. */
export function emptySegmentation({ width, height }: Size, count: number): ComputedSegmentation {
  return {
    objectIds: [],
    doubt: new Array<number>(count).fill(0),
    suggestedFrame: null,
    diagnostics: [],
    has: (frame) => Number.isInteger(frame) && frame >= 0 && frame < count,
    fingerprint: () => '',
    presence: () => [],
    maps: async () => ({ width, height, ids: new Uint8Array(width * height), objects: [], measurements: [] }),
    measure: async () => [],
  };
}
