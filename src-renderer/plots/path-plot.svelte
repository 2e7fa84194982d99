<!-- Where each object's centre goes, as it lies in the frame: y runs down, and both axes have one scale. -->
<script lang="ts">
  import { whole } from '../format';
  import type { Point } from '../geometry';
  import { getEditor } from '../state/editor.svelte';

  type Points = readonly (Point | null)[];
  const { paths }: { paths: readonly { colour: string; points: Points }[] } = $props();
  const { clip, playhead } = getEditor();
  /** As shares: of the plot that the paths fill, and of the frame that it shows at least. */
  const FILLED = 0.7;
  const SMALLEST_VIEW = 0.1;

  let width = $state(1);
  let height = $state(1);

  const view = $derived.by(() => {
    const all = paths.flatMap(({ points }) => points.filter((point) => point !== null));
    const extent = (axis: keyof Point): { middle: number; span: number } => {
      const low = all.reduce((least, point) => Math.min(least, point[axis]), all[0]?.[axis] ?? 0);
      const high = all.reduce((most, point) => Math.max(most, point[axis]), low);
      return { middle: (low + high) / 2, span: (high - low) / FILLED };
    };
    const [x, y] = [extent('x'), extent('y')];
    const aspect = Math.max(1, width) / Math.max(1, height);
    const across = Math.max(x.span, y.span * aspect, clip.width * SMALLEST_VIEW);
    return {
      left: x.middle - across / 2,
      top: y.middle - across / aspect / 2,
      across,
      down: across / aspect,
    };
  });

  /** The line breaks where the object is absent. */
  const lineThrough = (points: Points): string =>
    points
      .map((point, frame) => (point ? `${points[frame - 1] ? 'L' : 'M'}${point.x} ${point.y}` : ''))
      .join('');
</script>

<div bind:clientWidth={width} bind:clientHeight={height}>
  <svg
    role="img"
    aria-label="Path of each object's centre"
    viewBox="{view.left} {view.top} {view.across} {view.down}"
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
  <span class="note numeric" style:inset="2px auto auto 6px">{whole(view.left)}, {whole(view.top)}</span>
  <span class="note numeric" style:inset="auto 6px 2px auto">
    {whole(view.left + view.across)}, {whole(view.top + view.down)}
  </span>
</div>

<style>
  div {
    position: relative;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 4px;
  }

  svg,
  span {
    position: absolute;
  }

  svg {
    width: 100%;
    height: 100%;
  }

  span {
    font-size: 11px;
  }

  rect {
    fill: var(--stage);
  }

  path {
    fill: none;
    stroke-linecap: round;
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }
</style>
