import { remembered } from '../segment/memo';
import type { FrameMaps, Measurement, Segmentation, Sketch, Source } from '../segment/result';
import type { View } from '../segment/settings';
import { contactsIn } from './contacts';
import type { Contact, LaneResult, ResultInfo } from './contract';

interface Shown {
  readonly result: Segmentation;
  readonly fingerprint: string;
  readonly revision: number;
  measured?: { readonly view: View; readonly measurements: readonly Measurement[] };
  touching?: { readonly threshold: number; readonly contacts: readonly Contact[] };
}

/** For each frame, the latest run that reached it. Frames keep an old result until they get a new one. */
export class ShownResults {
  /** The finished run for the present marks and settings. */
  complete?: Segmentation;
  /** The last run to finish, which may be out of date. */
  finished?: Segmentation;
  private readonly frames: (Shown | undefined)[];
  private revision = 0;
  private readonly fresh = new Set<number>();
  private readonly provisional = new Set<number>();
  /** The frames that are final, or that only locking and unlocking has made stale. */
  private readonly sound = new Set<number>();
  private making: Promise<unknown> = Promise.resolve();
  private summary?: ResultInfo;
  /** By id. A published lane is never changed: a change copies it. */
  private readonly lanes = new Map<number, LaneResult>();

  constructor(frameCount: number) {
    this.frames = new Array(frameCount).fill(undefined);
  }

  get info(): ResultInfo {
    const diagnostics = this.finished?.diagnostics ?? [];
    return (this.summary ??= {
      status: this.frames.map((shown, frame) => (!shown ? 'none' : this.isFresh(frame) ? 'fresh' : 'stale')),
      provisional: this.frames.map((_, frame) => this.provisional.has(frame)),
      revisions: this.frames.map((shown) => shown?.revision ?? 0),
      doubt: this.frames.map((shown, frame) => shown?.result.doubt[frame] ?? null),
      suggestedFrame: this.finished?.suggestedFrame ?? null,
      complete: this.complete !== undefined,
      converged: diagnostics.length > 0 ? diagnostics.every(({ converged }) => converged) : null,
    });
  }

  isFresh(frame: number): boolean {
    return this.fresh.has(frame);
  }

  isSound(frame: number): boolean {
    return this.sound.has(frame);
  }

  laneOf(id: number): LaneResult {
    return remembered(this.lanes, id, () => ({ id, doubt: new Uint8Array(this.frames.length), sources: {} }));
  }

  markStale({ byLocksAlone = false } = {}): void {
    this.fresh.clear();
    this.provisional.clear();
    if (!byLocksAlone) this.sound.clear();
    this.complete = this.summary = undefined;
  }

  clear(): void {
    this.markStale();
    this.frames.fill(undefined);
    this.lanes.clear();
    this.finished = undefined;
  }

  show(frames: readonly number[], result: Segmentation): void {
    this.revision++;
    this.showLanes(frames, result);
    for (const frame of frames) {
      const [old, fingerprint] = [this.frames[frame], result.fingerprint(frame)];
      // A frame that the run left as it was keeps its revision, so nobody makes its maps again.
      this.frames[frame] =
        old?.fingerprint === fingerprint
          ? { ...old, result }
          : { result, fingerprint, revision: this.revision };
      this.fresh.add(frame);
      const isFinal = !result.presence(frame)[0]?.provisional;
      this.provisional[isFinal ? 'delete' : 'add'](frame);
      if (isFinal) this.sound.add(frame);
    }
    this.summary = undefined;
  }

  /** Gives every frame a new revision, for when what is made of its result has changed. */
  revise(): void {
    this.revision++;
    this.frames.forEach(
      (shown, frame) => (this.frames[frame] = shown && { ...shown, revision: this.revision }),
    );
    this.summary = undefined;
  }

  finish(result: Segmentation): void {
    this.show([...this.frames.keys()], result);
    this.complete = this.finished = result;
  }

  async maps(frame: number, view: View): Promise<FrameMaps | null> {
    const shown = this.frames[frame];
    if (!shown) return null;
    const making = shown.result.maps(frame, view);
    this.making = making.catch(() => {});
    const maps = await making;
    // Measuring costs as much as making the maps, which come with it.
    shown.measured = { view, measurements: maps.measurements };
    shown.touching = { threshold: view.threshold, contacts: maps.objects.length > 1 ? contactsIn(maps) : [] };
    return maps;
  }

  async sketch(frame: number, view: View): Promise<Sketch | null> {
    const making = this.frames[frame]?.result.sketch?.(frame, view);
    this.making = making?.catch(() => {}) ?? this.making;
    return (await making) ?? null;
  }

  /** Resolves once the sketch or the maps that were last asked for are made. */
  async mapsMade(): Promise<void> {
    await this.making;
  }

  async contacts(frame: number, view: View): Promise<readonly Contact[] | null> {
    const shown = this.frames[frame];
    if (shown?.touching?.threshold !== view.threshold) await this.maps(frame, view);
    return shown?.touching?.contacts ?? null;
  }

  async measure(frame: number, view: View): Promise<readonly Measurement[] | null> {
    const shown = this.frames[frame];
    if (!shown) return null;
    const { measured } = shown;
    if (measured?.view.threshold === view.threshold && measured.view.level === view.level) {
      return measured.measurements;
    }
    const measurements = await shown.result.measure(frame, view);
    shown.measured = { view, measurements };
    return measurements;
  }

  private showLanes(frames: readonly number[], result: Segmentation): void {
    const lanes = new Map<number, { doubt: Uint8Array; sources: Record<number, Source> }>();
    for (const id of new Set([...this.lanes.keys(), ...result.objectIds])) {
      const old = this.laneOf(id);
      const lane = { id, doubt: old.doubt.slice(), sources: { ...old.sources } };
      for (const frame of frames) {
        lane.doubt[frame] = 0;
        if (frame in old.sources) delete lane.sources[frame];
      }
      lanes.set(id, lane);
      this.lanes.set(id, lane);
    }
    for (const frame of frames) {
      for (const { id, present, doubt, source } of result.presence(frame)) {
        if (present) lanes.get(id)!.doubt[frame] = 1 + Math.round(254 * doubt);
        if (source) lanes.get(id)!.sources[frame] = source;
      }
    }
  }
}
