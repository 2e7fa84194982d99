import { Feed } from './feed';
import { link } from './link.svelte';

/** In frames: how many to ask for at once. Few, so that the frame on screen never waits long. */
const CHUNK = 8;
/** In milliseconds: the least time between two redrawings. */
const REFRESH = 150;

export interface FollowedFrames<Row> {
  /** For each frame; null until it arrives, or without a result. */
  readonly rows: readonly (Row | null)[];
  /** Whether all of them are of the present result. */
  readonly isCurrent: boolean;
}

/** Something small about every frame's result, kept up to date for as long as the calling component lives. */
export function followFrames<Row>(
  frameCount: number,
  fetch: (first: number, count: number) => Promise<(Row | null)[]>,
  isWanted = (): boolean => true,
): FollowedFrames<Row> {
  let rows = $state.raw<(Row | null)[]>([]);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const chunks = Array.from({ length: Math.ceil(frameCount / CHUNK) }, (_, chunk) => chunk);

  const feed: Feed<(Row | null)[]> = new Feed({
    fetch: (chunk) => fetch(chunk * CHUNK, Math.min(CHUNK, frameCount - chunk * CHUNK)),
    versionOf: (chunk) => {
      const { result, settings } = link.state;
      return [
        settings.threshold,
        settings.level,
        ...result.revisions.slice(chunk * CHUNK, (chunk + 1) * CHUNK),
      ].join();
    },
    // Nothing is ever dropped: all of it is needed at once.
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
    if (isWanted()) feed.want(chunks);
    return () => feed.want([]);
  });
  return {
    get rows() {
      return rows;
    },
    get isCurrent() {
      void [link.state.result, link.state.settings];
      return rows.length > 0 && timer === undefined && chunks.every((chunk) => feed.isCurrent(chunk));
    },
  };
}
