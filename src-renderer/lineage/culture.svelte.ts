import type { Track } from '../engine';
import { link } from '../state/link.svelte';
import { byId, passes, type TrackFilter } from './tree';

/** The session's lineage, and which of its tracks are looked at. None of it changes a result. */
export class Culture {
  filter = $state<TrackFilter>({ frames: null, leastArea: null, mostArea: null });
  /** In frames. */
  trail = $state(12);

  readonly lineage = $derived(link.state.lineage);
  readonly tracks = $derived(byId(this.lineage?.tracks ?? []));
  /** Those that pass the filter. */
  readonly shown: readonly Track[] = $derived(
    this.lineage?.tracks.filter((track) => passes(track, this.filter)) ?? [],
  );
  private readonly shownIds = $derived(byId(this.shown));

  /** An object without a track is never filtered out. */
  shows(id: number): boolean {
    return this.shownIds.has(id) || !this.tracks.has(id);
  }
}
