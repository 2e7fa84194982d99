import type { FrameMaps, Measurement, Segmentation } from '../segment/result';
import type { View } from '../segment/settings';
import type { ResultInfo } from './contract';

interface Shown {
  readonly result: Segmentation;
  readonly fingerprint: string;
  readonly revision: number;
  measured?: { readonly view: View; readonly measurements: readonly Measurement[] };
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
  private summary?: ResultInfo;

  constructor(frameCount: number) {
    this.frames = new Array(frameCount).fill(undefined);
  }

  get info(): ResultInfo {
    const diagnostics = this.finished?.diagnostics ?? [];
    return (this.summary ??= {
      status: this.frames.map((shown, frame) => (!shown ? 'none' : this.isFresh(frame) ? 'fresh' : 'stale')),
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

  markStale(): void {
    this.fresh.clear();
    this.complete = this.summary = undefined;
  }

  clear(): void {
    this.frames.fill(undefined);
    this.fresh.clear();
    this.complete = this.finished = this.summary = undefined;
  }

  show(frames: readonly number[], result: Segmentation): void {
    this.revision++;
    for (const frame of frames) {
      const [old, fingerprint] = [this.frames[frame], result.fingerprint(frame)];
      // A frame that the run left as it was keeps its revision, so nobody makes its maps again.
      this.frames[frame] =
        old?.fingerprint === fingerprint
          ? { ...old, result }
          : { result, fingerprint, revision: this.revision };
      this.fresh.add(frame);
    }
    this.summary = undefined;
  }

  finish(result: Segmentation): void {
    this.show([...this.frames.keys()], result);
    this.complete = this.finished = result;
  }

  async maps(frame: number, view: View): Promise<FrameMaps | null> {
    const shown = this.frames[frame];
    if (!shown) return null;
    const maps = await shown.result.maps(frame, view);
    // Measuring costs as much as making the maps, which come with it.
    shown.measured = { view, measurements: maps.measurements };
    return maps;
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
}
