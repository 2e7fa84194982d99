<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { Frame } from '../engine';
  import { clamp } from '../geometry';
  import { develop } from '../picture/tone';
  import { getEditor } from '../state/editor.svelte';
  import { Feed } from '../state/feed';
  import { link } from '../state/link.svelte';

  const { width }: { width: number } = $props();
  const { clip, display, playhead, scene } = getEditor();
  /** In CSS pixels. */
  const HEIGHT = 40;
  const TILE_WIDTH = HEIGHT * clamp(clip.width / clip.height, 0.75, 2.5);

  let arrivals = $state(0);
  const feed = new Feed<Frame>({
    fetch: (frame) => link.session.thumbnail(frame, Math.round(HEIGHT * Math.max(2, devicePixelRatio))),
    bytesOf: ({ data }) => data.byteLength,
    budget: 16 * 2 ** 20,
    lanes: 1,
    onArrival: () => arrivals++,
  });

  const tiles = $derived(Math.min(playhead.count, Math.round(width / TILE_WIDTH)));
  const frames = $derived(
    Array.from({ length: tiles }, (_, tile) => Math.floor(((tile + 0.5) * playhead.count) / tiles)),
  );
  // A video that is still being counted gives each of these only after a search.
  const mayFetch = $derived(scene.hasBegun && (scene.isRested || !link.state.source.counting));
  $effect(() => feed.want(mayFetch ? frames : []));
  onDestroy(() => feed.want([]));

  function draw(canvas: HTMLCanvasElement, thumbnail?: Frame): void {
    if (!thumbnail) return;
    const image = new ImageData(thumbnail.width, thumbnail.height);
    develop(thumbnail, display.tone, new Uint32Array(image.data.buffer));
    [canvas.width, canvas.height] = [image.width, image.height];
    canvas.getContext('2d')!.putImageData(image, 0, 0);
  }
</script>

<div style:height="{HEIGHT}px">
  {#each frames as frame (frame)}
    {@const thumbnail = arrivals > 0 ? feed.peek(frame)?.value : undefined}
    <canvas
      class:whole={width / tiles > 1.5 * TILE_WIDTH}
      data-testid={thumbnail && 'thumbnail'}
      {@attach (canvas) => draw(canvas, thumbnail)}
    ></canvas>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 1px;
    overflow: hidden;
    border-radius: 4px 4px 0 0;
  }

  canvas {
    flex: 1;
    width: 0;
    height: 100%;
    background: var(--raised);
    object-fit: cover;
    opacity: 0.85;
  }

  .whole {
    object-fit: contain;
  }
</style>
