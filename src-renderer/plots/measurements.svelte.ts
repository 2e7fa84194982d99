import type { Measurement } from '../engine';
import { Feed } from '../state/feed';
import { link } from '../state/link.svelte';

type Row = readonly Measurement[] | null;

/** In frames: how many to ask for at once. Few, so that the frame on screen never waits long. */
const CHUNK = 8;
/** In milliseconds: the least time between two redrawings. */
const REFRESH = 150;

/** Every frame's measurements, kept up to date for as long as the calling component lives. */
export function followMeasurements(frameCount: number): { readonly rows: readonly Row[] } {
  let rows = $state.raw<Row[]>([]);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const chunks = Array.from({ length: Math.ceil(frameCount / CHUNK) }, (_, chunk) => chunk);

  const feed: Feed<Row[]> = new Feed({
    fetch: (chunk) => link.session.measurements(chunk * CHUNK, Math.min(CHUNK, frameCount - chunk * CHUNK)),
    versionOf: (chunk) => {
      const { result, settings } = link.state;
      return [
        settings.threshold,
        settings.level,
        ...result.revisions.slice(chunk * CHUNK, (chunk + 1) * CHUNK),
      ].join();
    },
    // Nothing is ever dropped: a plot needs it all.
    bytesOf: () => 0,
    budget: 4 * chunks.length,
    lanes: 1,
    onArrival: () => {
      timer ??= setTimeout(() => {
        timer = undefined;
        rows = Array.from(
          { length: frameCount },
          (_, frame) => feed.peek(Math.floor(frame / CHUNK))?.value?.[frame % CHUNK] ?? null,
        );
      }, REFRESH);
    },
  });

  $effect(() => {
    void [link.state.result, link.state.settings];
    feed.want(chunks);
    return () => feed.want([]);
  });
  return {
    get rows() {
      return rows;
    },
  };
}
