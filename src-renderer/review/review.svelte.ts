import { untrack } from 'svelte';
import type { Contact } from '../engine';
import { counted } from '../format';
import { followFrames, type FollowedFrames } from '../state/follow-frames.svelte';
import { link } from '../state/link.svelte';
import { notices } from '../state/notices.svelte';
import type { Playhead } from '../state/playhead.svelte';
import type { Tools } from '../state/tools.svelte';
import { placesInCulture, placesToCheck } from './places';
import { checksFor, countPassed, stopsAmong, withoutPassedDoubt, type Stop } from './stops';

/** The frames that are left to check, and the one that the user is at. */
export class Review {
  private visited = $state<number | null>(null);
  private readonly contacts: FollowedFrames<readonly Contact[]>;
  /** Finding contacts takes each frame's mask, so it waits until a run no longer needs the threads. */
  private readonly seeksContacts = $derived(
    link.state.result.complete &&
      link.state.objects.length > 1 &&
      !link.state.lineage &&
      !link.state.exporting,
  );

  constructor(
    private readonly playhead: Playhead,
    private readonly tools: Tools,
  ) {
    this.contacts = followFrames(
      playhead.count,
      (first, count) => link.session.contacts(first, count),
      () => this.seeksContacts,
    );
    this.tellOfChanges();
  }

  private readonly places = $derived.by(() => {
    const { lanes, result, lineage, checks } = link.state;
    const laneResults = withoutPassedDoubt(link.state.laneResults, checks);
    if (lineage) return placesInCulture(lanes, laneResults, lineage.doubtful);
    const contacts = this.contacts.rows.map((row, frame) => (result.status[frame] === 'none' ? null : row));
    return placesToCheck(lanes, laneResults, result.status, contacts);
  });

  readonly stops = $derived(stopsAmong(this.places, link.state.checks, link.state.lanes));

  /** How many frames were checked, and need no more. */
  readonly passed = $derived(countPassed(link.state.checks, this.stops));

  /** The session's warnings that are about an object or a frame. */
  readonly warnings = $derived(
    link.state.warnings.filter(({ objectId, frame }) => (objectId ?? frame) !== undefined),
  );

  /** The index of the stop that the user has gone to, or -1. */
  readonly current = $derived.by(() =>
    this.stops.findIndex(({ frame }) => frame === this.playhead.frame && frame === this.visited),
  );

  get isSearching(): boolean {
    return this.seeksContacts && !this.contacts.isCurrent;
  }

  visit({ frame, places }: Stop): void {
    this.visited = frame;
    this.tools.choose(places[0].id);
    this.playhead.go(frame);
  }

  /** From anywhere else, the first step leads to the worst. It wraps round. */
  step(direction: 1 | -1): void {
    const { stops, current } = this;
    this.visit(stops.at(current < 0 ? Math.min(0, direction) : (current + direction) % stops.length)!);
  }

  /** Lets the chosen object pass on this frame, with all that is listed for it. In a review, it goes on to the next. */
  async pass(): Promise<void> {
    const { frame } = this.playhead;
    const index = this.stops.findIndex((stop) => stop.frame === frame);
    const [stop, isReviewing] = [this.stops[index], index >= 0 || frame === this.visited];
    await link.session.check(frame, checksFor(frame, [this.tools.object!.id], stop, link.state.laneResults));
    if (!isReviewing) return;
    const next = this.stops[Math.max(0, index)] ?? this.stops[0];
    if (next) this.visit(next);
    else if (link.state.result.complete && !this.isSearching) notices.tell('Nothing is left to check.');
  }

  private tellOfChanges(): void {
    let told = [] as number[];
    $effect(() => {
      const changed = this.stops
        .filter(({ places }) => places[0].kind === 'changed')
        .map(({ frame }) => frame);
      const fresh = changed.filter((frame) => !told.includes(frame));
      told = changed;
      if (fresh.length === 0) return;
      const which = fresh.length === 1 ? `frame ${fresh[0]}` : counted(fresh.length, 'frame');
      untrack(() =>
        notices.tell(`The result has changed on ${which} that you had checked. Press J to look.`),
      );
    });
  }
}
