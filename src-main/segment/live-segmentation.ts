import type { Answer } from './estimator';
import type { ObjectPosterior } from './posterior/latent';
import type { Resources } from './resources';
import type {
  ComputedSegmentation,
  FrameMaps,
  Measurement,
  Presence,
  Sketch,
  SpanDiagnostics,
} from './result';
import type { View } from './settings';
import { suggestFrame } from './suggestion';

/** A run's result, filled in as frames are answered. It holds posteriors, and makes maps from them on demand. */
export class LiveSegmentation implements ComputedSegmentation {
  readonly doubt: (number | null)[];
  readonly diagnostics: SpanDiagnostics[] = [];
  /** By frame, then in the order of `objectIds`. */
  private readonly answers = new Map<number, readonly Answer[]>();
  private readonly provisional = new Set<number>();

  constructor(
    private readonly resources: Resources,
    readonly objectIds: readonly number[],
    private readonly marked: readonly number[],
    /** Whether someone is looking at frames, whose maps then go before all other work. */
    private readonly watched: boolean,
  ) {
    this.doubt = new Array<number | null>(resources.footage.count).fill(null);
  }

  get suggestedFrame(): number | null {
    return suggestFrame(this.doubt, this.marked);
  }

  has(frame: number): boolean {
    return this.answers.has(frame);
  }

  isFinal(frame: number): boolean {
    return this.has(frame) && !this.provisional.has(frame);
  }

  answer(frame: number, answers: readonly Answer[], isProvisional: boolean): void {
    this.answers.set(frame, answers);
    this.provisional[isProvisional ? 'add' : 'delete'](frame);
    this.doubt[frame] = Math.max(...answers.map(({ doubt }) => doubt));
  }

  fingerprint(frame: number): string {
    const inputs = this.answersAt(frame).map(({ key, doubt, paint }) => [
      key,
      doubt,
      [paint.mask, paint.own, ...paint.against].map((stencil) => stencil?.hash),
    ]);
    return JSON.stringify([this.objectIds, inputs]);
  }

  presence(frame: number): Presence[] {
    return this.answersAt(frame).map(({ present, doubt, source }, i) => ({
      id: this.objectIds[i],
      present,
      doubt,
      ...(source && { source }),
      ...(!this.isFinal(frame) && { provisional: true }),
    }));
  }

  async maps(frame: number, { threshold, level }: View): Promise<FrameMaps> {
    const { pool, footage } = this.resources;
    const input = [await this.posteriorsAt(frame), footage.size, { threshold, level }] as const;
    return pool[this.watched ? 'run' : 'runWhenIdle']('renderFrame', ...input);
  }

  async measure(frame: number, { threshold, level }: View): Promise<readonly Measurement[]> {
    const { pool, footage } = this.resources;
    return pool.runWhenIdle('measureFrame', await this.posteriorsAt(frame), footage.size, {
      threshold,
      level,
    });
  }

  async sketch(frame: number, { threshold, level }: View): Promise<Sketch | null> {
    if (this.answersAt(frame).some(({ paint }) => paint.mask)) return null;
    const { pool, footage } = this.resources;
    return pool.run('sketchFrame', await this.posteriorsAt(frame, false), footage.size, { threshold, level });
  }

  private answersAt(frame: number): readonly Answer[] {
    if (!this.has(frame)) throw new Error(`Frame ${frame} has no result yet.`);
    return this.answers.get(frame)!;
  }

  private posteriorsAt(frame: number, forPixels = true): Promise<ObjectPosterior[]> {
    return Promise.all(
      this.answersAt(frame).map(async ({ field, paint, doubt }, i) => ({
        id: this.objectIds[i],
        field: paint.mask ? null : await field(forPixels),
        paint,
        doubt,
      })),
    );
  }
}
