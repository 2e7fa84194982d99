import type { Sketch } from '../engine';

export interface SketcherOptions {
  readonly fetch: (frame: number) => Promise<Sketch | null>;
  readonly onArrival: () => void;
}

/** What is known of the frame in view. */
export interface Viewed {
  readonly frame: number;
  /** Whether the session's result is that of the present marks. */
  readonly isFresh: boolean;
  /** Of the session's result, and of the maps at hand; 0 for none. */
  readonly revision: number;
  readonly heldRevision: number;
}

/** Fetches a sketch when the frame in view gets the result that was waited for, and holds it until the maps come. */
export class Sketcher {
  /** The maps are not asked for meanwhile, since they would hold the sketch up. */
  isBusy = false;
  private awaited: number | null = null;
  private held: (Pick<Viewed, 'frame' | 'revision'> & { readonly sketch: Sketch }) | null = null;

  constructor(private readonly options: SketcherOptions) {}

  follow(viewed: Viewed): void {
    const hasCome = viewed.isFresh && this.awaited === viewed.frame;
    this.awaited = viewed.isFresh ? null : viewed.frame;
    if (hasCome && viewed.heldRevision !== viewed.revision) void this.load(viewed);
  }

  sketchFor({ frame, revision, heldRevision }: Viewed): Sketch | null {
    if (this.held?.frame !== frame || revision === 0 || heldRevision >= this.held.revision) this.held = null;
    return this.held?.sketch ?? null;
  }

  private async load({ frame, revision }: Viewed): Promise<void> {
    this.isBusy = true;
    // The maps would meet the same failure, and report it.
    const sketch = await this.options.fetch(frame).catch(() => null);
    if (revision >= (this.held?.revision ?? 0)) this.held = sketch && { frame, revision, sketch };
    this.isBusy = false;
    this.options.onArrival();
  }
}
