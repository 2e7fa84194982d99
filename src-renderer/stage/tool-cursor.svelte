<!-- The brush's size at the pointer, and the lasso or polygon being drawn. `zoom` is in CSS pixels. -->
<script lang="ts">
  import type { Ink } from '../engine';
  import { BACKGROUND_INK } from '../picture/colours';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { zoom }: { zoom: number } = $props();
  const { gestures, tools } = getEditor();

  const { hover, draft } = $derived(gestures);
  const colourOf = (ink: Ink | null): string =>
    link.state.objects.find(({ id }) => id === ink)?.color ??
    (ink === 'background' ? BACKGROUND_INK : '#ffffff');
</script>

{#if draft}
  {@const points = [...draft.points, ...(hover ? [hover] : [])]
    .map(({ x, y }) => `${x * zoom},${y * zoom}`)
    .join(' ')}
  <svg style:color={colourOf(draft.ink)}>
    <polygon {points} fill="currentColor" fill-opacity="0.25" />
    <polyline {points} fill="none" stroke="#000a" stroke-width="3" />
    <polyline {points} fill="none" stroke="currentColor" stroke-width="1.5" />
    {#if tools.tool === 'polygon'}
      {#each draft.points as { x, y }, index (index)}
        <circle cx={x * zoom} cy={y * zoom} r={index === 0 ? 5 : 3} fill="currentColor" stroke="#000" />
      {/each}
    {/if}
  </svg>
{/if}

{#if hover && tools.hasSize && !tools.picking && !gestures.grip && !gestures.isPanning}
  <div
    data-testid="brush"
    style:width="{tools.size * zoom}px"
    style:height="{tools.size * zoom}px"
    style:translate="{(hover.x - tools.size / 2) * zoom}px {(hover.y - tools.size / 2) * zoom}px"
    style:outline="1.5px {tools.tool === 'eraser' ? 'dashed' : 'solid'}
    {colourOf(tools.ink())}"
  ></div>
{/if}

<style>
  svg,
  div {
    position: absolute;
    overflow: visible;
  }

  div {
    border-radius: 50%;
    box-shadow: 0 0 0 2.5px #0009;
    will-change: translate;
  }
</style>
