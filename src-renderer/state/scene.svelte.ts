import { untrack } from 'svelte';
import type { ClipInfo, Frame, FrameMarks, FrameStatus, ObjectMaps } from '../engine';
import { clamp } from '../geometry';
import { Feed } from './feed';
import { link } from './link.svelte';
import type { Playhead } from './playhead.svelte';

/** In bytes, for pictures and again for maps: some 200 frames of 480p, or ten of 4K. */
const BUDGET = 256 * 2 ** 20;
/** In frames: how far to fetch ahead at most. */
const MOST_AHEAD = 24;
/** In milliseconds: how long a picture waits for its maps, so that both appear together. */
const PATIENCE = 150;

const marksRevision = (frame: number): number | undefined =>
  link.state.marked.find((marked) => marked.frame === frame)?.revision;

/** The threshold is left out: it is applied here, so that its slider needs no new maps. */
function mapsVersion(frame: number): string | undefined {
  const { result, settings } = link.state;
  return result.status[frame] === 'none' ? undefined : `${result.revisions[frame]} ${settings.level}`;
}

/** What is on screen: one frame's picture, marks and maps, never a mix of frames. It follows the playhead. */
export class Scene {
  frame = $state(0);
  picture = $state.raw<Frame | null>(null);
  marks = $state.raw<FrameMarks | null>(null);
  maps = $state.raw<readonly ObjectMaps[] | null>(null);
  /** Of `maps`, which may lag behind the session. */
  status = $state<FrameStatus>('none');
  error = $state<string | null>(null);

  private readonly pictures: Feed<Frame>;
  private readonly markings: Feed<FrameMarks | null>;
  private readonly results: Feed<readonly ObjectMaps[] | null>;
  private readonly ahead: number;
  /** The frames that the playhead has been on since the one shown, the latest last. */
  private trail: number[] = [];
  private impatient = false;
  private timer?: ReturnType<typeof setTimeout>;
  private waiting: { readonly frame: number; readonly resolve: () => void }[] = [];

  constructor(
    clip: ClipInfo,
    private readonly playhead: Playhead,
  ) {
    const shared = { budget: BUDGET, lanes: 2, onArrival: () => this.present() };
    this.pictures = new Feed({
      ...shared,
      fetch: (frame) => link.session.frame(frame),
      bytesOf: ({ data }) => data.byteLength,
    });
    this.markings = new Feed({
      ...shared,
      budget: BUDGET / 4,
      fetch: async (frame) => (marksRevision(frame) === undefined ? null : link.session.marks(frame)),
      versionOf: marksRevision,
      bytesOf: (marks) => (marks?.strokes?.length ?? 0) + (marks?.mask?.length ?? 0),
    });
    this.results = new Feed({
      ...shared,
      fetch: async (frame) => (mapsVersion(frame) && (await link.session.maps(frame))?.objects) || null,
      versionOf: mapsVersion,
      // A copy of the mask came in the same message, and may share its memory.
      bytesOf: (maps) =>
        maps?.reduce((sum, { lower }) => sum + 3 * lower.byteLength, clip.width * clip.height) ?? 0,
    });
    // Half the cache at six bytes a pixel, which both the deepest picture and whole-frame maps take.
    this.ahead = clamp(Math.floor(BUDGET / 2 / (6 * clip.width * clip.height)), 1, MOST_AHEAD);

    $effect(() => {
      const { marked, result, settings } = link.state;
      void [playhead.frame, playhead.playing, marked, result, settings];
      untrack(() => this.follow());
    });
    $effect(() => () => {
      clearTimeout(this.timer);
      this.trail = [];
      for (const feed of [this.pictures, this.markings, this.results]) feed.want([]);
    });
  }

  /** Resolves once the frame's marks on screen are the session's, or another frame is shown. */
  caughtUp(frame: number): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push({ frame, resolve });
      this.follow();
    });
  }

  private follow(): void {
    const { frame, playing } = this.playhead;
    const upcoming = this.playhead.upcoming(this.ahead);
    if (this.trail.at(-1) !== frame) this.trail.push(frame);
    this.pictures.want(upcoming);
    this.markings.want(upcoming);
    // A run would soon outdate maps fetched ahead, and needs the processor more.
    this.results.want(link.state.run.status === 'running' && !playing ? [frame] : upcoming);
    this.present();
  }

  private isReady(frame: number): boolean {
    const hasMaps = this.impatient || !mapsVersion(frame) || this.results.peek(frame);
    return Boolean(this.pictures.peek(frame) && this.markings.peek(frame) && hasMaps);
  }

  /** Shows the latest frame of the trail that has arrived, so that a fast scrub keeps moving. */
  private present(): void {
    const latest = this.trail.findLastIndex((frame) => this.isReady(frame));
    if (latest >= 0) {
      this.trail.splice(0, latest);
      this.show(this.trail[0]);
    }
    if (latest > 0 || this.trail.length <= 1) {
      clearTimeout(this.timer);
      this.timer = undefined;
      this.impatient &&= latest <= 0;
    }
    if (latest < 0 ? this.trail.length > 0 : this.trail.length > 1) {
      this.timer ??= setTimeout(() => {
        this.impatient = true;
        this.present();
      }, PATIENCE);
    }
    const done = this.waiting.filter(({ frame }) => frame !== this.frame || this.markings.isCurrent(frame));
    this.waiting = this.waiting.filter((waiter) => !done.includes(waiter));
    for (const { resolve } of done) resolve();
  }

  private show(frame: number): void {
    // What failed is tried again at the next visit.
    if (frame !== this.frame && this.error)
      for (const feed of [this.pictures, this.results]) feed.forget(this.frame);
    const [picture, results] = [this.pictures.peek(frame), this.results.peek(frame)];
    const status = link.state.result.status[frame];
    this.frame = frame;
    this.picture = picture?.value ?? null;
    this.error = picture?.error ?? results?.error ?? null;
    this.marks = this.markings.peek(frame)?.value ?? null;
    this.maps = (status !== 'none' && results?.value) || null;
    this.status = !this.maps ? 'none' : this.results.isCurrent(frame) ? status : 'stale';
  }
}
