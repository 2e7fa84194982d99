import { InputError } from '../input-error';
import { EMPTY_STENCIL, stencilsByValue, type Stencil } from '../marks/stencil';
import { changeBetween, withChecks, type Check } from '../project/checks';
import type { Content } from '../project/content';
import { requireObject } from '../project/edits';
import type { View } from '../segment/settings';
import type { CheckedMask, CheckRequest } from './contract';
import type { ShownResults } from './shown-results';

interface Followed {
  readonly content: Content;
  readonly editable: Content;
  readonly shown: ShownResults;
  readonly view: View;
}

/** Makes checks, and compares each with its frame's result whenever a finished run has changed that. */
export class CheckedFrames {
  private readonly compared = new WeakMap<Check, { readonly version: string; readonly change: number }>();
  private isComparing = false;
  private summary?: { readonly of: readonly Check[]; readonly masks: readonly CheckedMask[] };

  constructor(
    private readonly work: Followed,
    private readonly onChange: () => void,
  ) {}

  get info(): readonly CheckedMask[] {
    const { checks } = this.work.content;
    if (this.summary?.of === checks) return this.summary.masks;
    const masks = checks.map((check) => {
      const { frame, id, mask, doubt, before, after } = check;
      const frames = { first: frame - before, last: frame + after };
      return {
        frame,
        id,
        frames,
        doubt,
        present: mask.area > 0,
        change: this.compared.get(check)?.change ?? 0,
      };
    });
    this.summary = { of: checks, masks };
    return masks;
  }

  /** The content with these objects checked as they are shown. */
  async checked(frame: number, requests: readonly CheckRequest[]): Promise<Content> {
    const { editable: content, shown } = this.work;
    if (!shown.isSound(frame)) throw new InputError('This frame has no result for the present marks yet.');
    const masks = await this.masksOn(frame);
    const checks = requests.map(({ id, frames: { first, last } }): Check => {
      requireObject(content, id);
      const doubt = Math.max(0, shown.laneOf(id).doubt[frame] - 1) / 254;
      const [before, after] = [Math.max(0, frame - first), Math.max(0, last - frame)];
      return { frame, id, mask: masks.get(id) ?? EMPTY_STENCIL, doubt, before, after };
    });
    return withChecks(content, checks);
  }

  /** Call when the results, the view or the checks may have changed. */
  async follow(): Promise<void> {
    if (this.isComparing) return;
    this.isComparing = true;
    try {
      for (let due = this.due(); due; due = this.due()) await this.compare(due.frame);
    } catch {
      // The window reports a frame whose maps cannot be made, and the next change tries again.
    } finally {
      this.isComparing = false;
    }
  }

  private due(): Check | undefined {
    if (!this.work.shown.complete) return undefined;
    return this.work.content.checks.find(
      (check) => this.compared.get(check)?.version !== this.versionOf(check.frame),
    );
  }

  private async compare(frame: number): Promise<void> {
    const [version, checks] = [
      this.versionOf(frame),
      this.work.content.checks.filter((check) => check.frame === frame),
    ];
    const masks = await this.masksOn(frame);
    for (const check of checks)
      this.compared.set(check, {
        version,
        change: changeBetween(check.mask, masks.get(check.id) ?? EMPTY_STENCIL),
      });
    this.summary = undefined;
    this.onChange();
  }

  private versionOf(frame: number): string {
    return `${this.work.shown.info.revisions[frame]} ${this.work.view.threshold}`;
  }

  private async masksOn(frame: number): Promise<Map<number, Stencil>> {
    const maps = await this.work.shown.maps(frame, this.work.view);
    return maps ? stencilsByValue(maps.ids, maps) : new Map();
  }
}
