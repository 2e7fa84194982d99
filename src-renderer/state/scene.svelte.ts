import { untrack } from 'svelte';
import type {
  Cutout,
  CutoutEdge,
  Frame,
  FrameMaps,
  FrameStatus,
  Measurement,
  ShownMarks,
  Sketch,
} from '../engine';

import type { Display } from './display.svelte';
import { Feed } from './feed';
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

const marksRevision = (frame: number): number | undefined =>
  link.state.marked.find((marked) => marked.frame === frame)?.revision;

function mapsVersion(frame: number): string | undefined {
  const { result, settings } = link.state;
  return result.status[frame] === 'none' ? undefined : `${result.revisions[frame]} ${settings.level}`;
}

/** A frame's maps, with the threshold that their mask was cut at and the version of their planes. */
export interface ShownMaps extends FrameMaps {
  readonly threshold: number;
  readonly version: string;
  readonly revision: number;
  /** Only while they are on show. */
  readonly cutouts: { readonly edge: CutoutEdge; readonly objects: readonly Cutout[] } | null;
}

async function fetchMaps(frame: number, edge: CutoutEdge | null): Promise<ShownMaps | null> {
  const [version, { threshold }] = [mapsVersion(frame), link.state.settings];
  if (!version) return null;
  const revision = link.state.result.revisions[frame];
  const [maps, objects] = await Promise.all([
    link.session.maps(frame),
    edge && link.session.cutouts(frame, edge),
  ]);
  return maps && { ...maps, threshold, version, revision, cutouts: edge && objects && { edge, objects } };
}

/** What is on screen: one frame's picture, marks and maps, never a mix of frames. It follows the playhead. */
export class Scene {
  frame = $state(0);
  picture = $state.raw<Frame | null>(null);
  marks = $state.raw<ShownMarks | null>(null);
  maps = $state.raw<ShownMaps | null>(null);
  /** Stands in for the mask of newer maps that are on their way. */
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
  private readonly results: Feed<ShownMaps | null>;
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
  ) {
    const shared = { budget: BUDGET, lanes: 2, onArrival: () => this.advance() };
    this.pictures = new Feed({
      ...shared,
      fetch: (frame) => link.session.frame(frame),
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
      fetch: (frame) => fetchMaps(frame, display.shownEdge),
      versionOf: (frame) => `${mapsVersion(frame)} ${link.state.settings.threshold} ${display.shownEdge}`,
      bytesOf: (maps) =>
        (maps?.objects.reduce((sum, { lower }) => sum + 3 * lower.byteLength, maps.ids.byteLength) ?? 0) +
        (maps?.cutouts?.objects.reduce((sum, { data }) => sum + data.byteLength, 0) ?? 0),
    });

    $effect(() => {
      void link.state.marked;
      untrack(() => this.expectMark());
    });
    $effect(() => {
      const { marked, result, settings } = link.state;
      void [playhead.frame, playhead.playing, this.isRunning, this.isExporting, marked, result, settings];
      void display.shownEdge;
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
    this.maps = (status !== 'none' && results?.value) || null;
    this.sketch = this.sketcher.sketchFor(this.viewed);
    this.isLoading = status !== 'none' && !this.maps && !this.error;
    this.status = !this.maps ? 'none' : this.maps.version === mapsVersion(frame) ? status : 'stale';

    const done = this.waiting.filter((waiter) => waiter.frame !== frame || this.markings.isCurrent(frame));
    this.waiting = this.waiting.filter((waiter) => !done.includes(waiter));
    for (const { resolve } of done) resolve();
  }
}
