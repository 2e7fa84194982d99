<!-- Where each object's centre goes within the frame. -->
<script lang="ts">
  import type { Point } from '../geometry';
  import { getEditor } from '../state/editor.svelte';

  type Points = readonly (Point | null)[];
  const { paths }: { paths: readonly { colour: string; points: Points }[] } = $props();
  const { clip, playhead } = getEditor();

  /** The line breaks where the object is absent. */
  const lineThrough = (points: Points): string =>
    points
      .map((point, frame) => (point ? `${points[frame - 1] ? 'L' : 'M'}${point.x} ${point.y}` : ''))
      .join('');
</script>

<svg
  role="img"
  aria-label="Path of each object's centre"
  viewBox="0 0 {clip.width} {clip.height}"
  preserveAspectRatio="xMinYMin"
>
  <rect width={clip.width} height={clip.height} />
  {#each paths as { colour, points }, index (index)}
    {@const now = points[playhead.frame]}
    <path data-testid="path" d={lineThrough(points)} stroke={colour} stroke-width="1.5" />
    {#if now}
      <path d="M{now.x} {now.y}h0" stroke="#fff" stroke-width="9" />
      <path d="M{now.x} {now.y}h0" stroke={colour} stroke-width="6" />
    {/if}
  {/each}
</svg>

<style>
  svg {
    width: 100%;
    height: 100%;
    overflow: visible;
  }

  rect {
    fill: var(--stage);
    stroke: var(--line);
    vector-effect: non-scaling-stroke;
  }

  path {
    fill: none;
    stroke-linecap: round;
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }
</style>
