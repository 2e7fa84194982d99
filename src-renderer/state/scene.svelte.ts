import { untrack } from 'svelte';
import {
  unpackMaps,
  type Frame,
  type FrameMaps,
  type FrameStatus,
  type Measurement,
  type ShownMarks,
  type Sketch,
} from '../engine';
import type { Display } from './display.svelte';
import { Feed } from './feed';
import { bytesOfResult, fetchResult, mapsVersion, type FrameResult, type Wanted } from './frame-result';
import { link } from './link.svelte';
import type { Playhead } from './playhead.svelte';
import { Sketcher, type Viewed } from './sketcher';

/** In bytes, for pictures and again for maps: some 200 frames of 480p, or ten of 4K. */
const BUDGET = 256 * 2 ** 20;
/** In frames: how many to have at hand, if they fit, and how many of those are needed soon in playback and at rest. */
const AT_HAND = 240;
const SOON = 8;
const NEXT = 3;
/** In milliseconds: how long after opening, a mark or a move over the picture nothing is fetched far ahead. */
const REST = 1500;
/** In milliseconds: how long a picture waits for its maps, so that both appear together. */
const PATIENCE = 150;

/** How far short of a whole number of the frame's pixels for each of the screen's still counts as that many. */
const STEP_SLACK = 0.35;

const marksRevision = (frame: number): number | undefined =>
  link.state.marked.find((marked) => marked.frame === frame)?.revision;

/** What is on screen: one frame's picture, marks and maps, never a mix of frames. It follows the playhead. */
export class Scene {
  frame = $state(0);
  /** In playback it may be reduced. */
  picture = $state.raw<Frame | null>(null);
  marks = $state.raw<ShownMarks | null>(null);
  maps = $state.raw<(FrameResult & FrameMaps) | null>(null);
  /** Stands in for the mask of maps that are on their way, or that playback has no time for. */
  sketch = $state.raw<Sketch | null>(null);
  /** Of `maps`, which may lag behind the session. */
  status = $state<FrameStatus>('none');
  /** Whether the frame has a result that is still on its way. */
  isLoading = $state(false);
  error = $state<string | null>(null);
  /** Whether a picture has been shown yet, or has failed. */
  hasBegun = $state(false);
  /** Whether the user seems not to be marking, so that nothing that is fetched now holds up a mask. */
  isRested = $state(false);

  private readonly isRunning = $derived(link.state.run.status === 'running');
  private readonly isExporting = $derived(link.state.exporting !== null);
  private readonly pictures: Feed<Frame>;
  private readonly markings: Feed<ShownMarks | null>;
  private readonly results: Feed<FrameResult | null>;
  private readonly sketcher = new Sketcher({
    fetch: (frame) => link.session.sketch(frame),
    onArrival: () => this.follow(),
  });

  /** The frames that the playhead has been on since the one shown, the latest last. */
  private trail: number[] = [];
  private restTimer?: ReturnType<typeof setTimeout>;
  private timer?: ReturnType<typeof setTimeout>;
  private waiting: { readonly frame: number; readonly resolve: () => void }[] = [];

  constructor(
    private readonly playhead: Playhead,
    private readonly display: Display,
    /** The screen's pixels for each of the frame's. */
    private readonly scale: () => number,
  ) {
    const shared = { budget: BUDGET, lanes: 2, onArrival: () => this.advance() };
    this.pictures = new Feed({
      ...shared,
      fetch: (frame) =>
        this.step > 1 ? link.session.reducedFrame(frame, this.step) : link.session.frame(frame),
      versionOf: () => this.step,
      bytesOf: ({ data }) => data.byteLength,
    });
    this.markings = new Feed({
      ...shared,
      budget: BUDGET / 4,
      fetch: async (frame) =>
        marksRevision(frame) === undefined ? null : link.session.marks(frame, { cropped: true }),
      versionOf: marksRevision,
      bytesOf: (marks) => (marks?.strokes?.length ?? 0) + (marks?.mask?.length ?? 0),
    });
    this.results = new Feed({
      ...shared,
      fetch: (frame) => fetchResult(frame, this.wanted),
      versionOf: (frame) => `${mapsVersion(frame)} ${link.state.settings.threshold} ${this.wanted}`,
      bytesOf: bytesOfResult,
    });

    $effect(() => {
      void link.state.marked;
      untrack(() => this.expectMark());
    });
    $effect(() => {
      const { marked, result, settings } = link.state;
      void [playhead.frame, playhead.playing, this.isRunning, this.isExporting, marked, result, settings];
      void [this.wanted, this.step];
      untrack(() => this.follow());
    });
    $effect(() => () => {
      clearTimeout(this.timer);
      clearTimeout(this.restTimer);
      this.trail = [];
      for (const feed of [this.pictures, this.markings, this.results]) feed.want([]);
    });
  }

  get measurements(): readonly Measurement[] {
    return this.maps?.measurements ?? [];
  }

  /** Resolves once the frame's marks on screen are the session's, or another frame is shown. */
  caughtUp(frame: number): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push({ frame, resolve });
      this.follow();
    });
  }

  /** Stops fetching far ahead for a while. */
  expectMark(): void {
    const rest = (isRested: boolean): void => {
      this.isRested = isRested;
      this.follow();
    };
    if (this.isRested) rest(false);
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => rest(true), REST);
  }

  /** Playback takes no finer pictures than the screen can show. */
  private get step(): number {
    return this.playhead.playing ? Math.max(1, Math.floor(1 / this.scale() + STEP_SLACK)) : 1;
  }

  /** With such pictures, a sketch is outline enough. */
  private get wanted(): Wanted {
    const { view, showBounds, shownEdge } = this.display;
    const isPlain = (view === 'overlay' || view === 'outline') && !showBounds;
    return shownEdge ?? (isPlain && this.step > 1 ? 'sketch' : 'maps');
  }

  private get viewed(): Viewed {
    const [{ frame }, { status, revisions }] = [this, link.state.result];
    const heldRevision = this.results.peek(frame)?.value?.revision ?? 0;
    return { frame, isFresh: status[frame] === 'fresh', revision: revisions[frame], heldRevision };
  }

  private follow(): void {
    const { frame, playing } = this.playhead;
    const upcoming = this.playhead.upcoming(AT_HAND);
    // A large frame on its way holds up whatever follows it, so none is fetched far ahead while the user may be waiting.
    const isQuiet = this.isRested && !this.isRunning && !this.isExporting;
    const wanted = (soon: number): number[] => upcoming.slice(0, isQuiet ? AT_HAND : soon);
    if ((this.trail.at(-1) ?? this.frame) !== frame) {
      this.trail.push(frame);
      // What failed is tried again at each visit.
      for (const feed of [this.pictures, this.results]) if (feed.peek(frame)?.error) feed.forget(frame);
    }
    this.pictures.want(wanted(playing ? SOON : this.hasBegun ? NEXT : 1));
    this.markings.want(upcoming);
    this.sketcher.follow(this.viewed);
    // Mattes cost too much to be made far ahead.
    const ahead = this.sketcher.isBusy ? 0 : this.display.shownEdge ? SOON : undefined;
    this.results.want(wanted(playing ? SOON : 1).slice(0, ahead));
    this.advance();
  }

  /** Moves on to the latest frame of the trail that has arrived, so that a fast scrub keeps moving. */
  private advance(needsMaps = true): void {
    const latest = this.trail.findLastIndex((frame) => {
      const held = this.display.shownEdge ? this.results.isCurrent(frame) : this.results.peek(frame);
      const hasMaps = !needsMaps || !mapsVersion(frame) || held;
      return this.pictures.peek(frame) && this.markings.peek(frame) && hasMaps;
    });
    if (latest >= 0) this.frame = this.trail.splice(0, latest + 1)[latest];
    if (latest >= 0 || !needsMaps) {
      clearTimeout(this.timer);
      this.timer = undefined;
    }
    // Playback is for judging the result, so it never goes on without it.
    if (this.trail.length > 0 && !this.playhead.playing)
      this.timer ??= setTimeout(() => this.advance(false), PATIENCE);
    this.show();
  }

  private show(): void {
    const { frame } = this;
    const [picture, results] = [this.pictures.peek(frame), this.results.peek(frame)];
    const status = link.state.result.status[frame];
    this.picture = picture?.value ?? null;
    this.hasBegun ||= picture !== undefined;
    this.error = picture?.error ?? results?.error ?? null;
    this.marks = this.markings.peek(frame)?.value ?? null;
    const fetched = (status !== 'none' && results?.value) || null;
    if (fetched?.packed !== this.maps?.packed)
      this.maps = fetched?.packed ? { ...fetched, ...unpackMaps(fetched.packed) } : null;
    this.sketch = this.sketcher.sketchFor(this.viewed) ?? fetched?.sketch ?? null;
    this.isLoading = status !== 'none' && !fetched && !this.error;
    this.status = !fetched ? 'none' : fetched.version === mapsVersion(frame) ? status : 'stale';

    const done = this.waiting.filter((waiter) => waiter.frame !== frame || this.markings.isCurrent(frame));
    this.waiting = this.waiting.filter((waiter) => !done.includes(waiter));
    for (const { resolve } of done) resolve();
  }
}
