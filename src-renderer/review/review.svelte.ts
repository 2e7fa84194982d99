import type { Contact } from '../engine';
import { followFrames, type FollowedFrames } from '../state/follow-frames.svelte';
import { link } from '../state/link.svelte';
import type { Playhead } from '../state/playhead.svelte';
import type { Tools } from '../state/tools.svelte';
import { keyOf, neighbourOf, placesInCulture, placesToCheck, type Place } from './places';

/** The places to check, and the one that the user is at. */
export class Review {
  private visited = $state<string | null>(null);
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
  }

  readonly places = $derived.by(() => {
    const { lanes, laneResults, result, lineage } = link.state;
    if (lineage) return placesInCulture(lanes, laneResults, lineage.doubtful);
    const contacts = this.contacts.rows.map((row, frame) => (result.status[frame] === 'none' ? null : row));
    return placesToCheck(lanes, laneResults, result.status, contacts);
  });

  /** The session's warnings that are about an object or a frame. */
  readonly warnings = $derived(
    link.state.warnings.filter(({ objectId, frame }) => (objectId ?? frame) !== undefined),
  );

  /** The index of the place on screen, or -1. */
  readonly current = $derived.by(() =>
    this.places.findIndex((place) => place.frame === this.playhead.frame && keyOf(place) === this.visited),
  );

  get isSearching(): boolean {
    return this.seeksContacts && !this.contacts.isCurrent;
  }

  visit(place: Place): void {
    this.visited = keyOf(place);
    this.tools.choose(place.id);
    this.playhead.go(place.frame);
  }

  step(direction: 1 | -1): void {
    this.visit(neighbourOf(this.places, this.current, this.playhead.frame, direction));
  }
}
