<!-- The brush's size at the pointer, and the box, lasso or polygon being drawn. `zoom` is in CSS pixels. -->
<script lang="ts">
  import { BACKGROUND, inkOf } from '../engine';
  import { BACKGROUND_INK } from '../picture/colours';
  import { valueOf, type Effect } from '../picture/ink.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { zoom }: { zoom: number } = $props();
  const { gestures, crosshair, tools } = getEditor();

  const { hover, draft, box } = $derived(gestures);

  function colourOf(effect: Effect | null): string {
    const value = effect && valueOf(effect);
    if (value === BACKGROUND) return BACKGROUND_INK;
    return link.state.objects.find(({ id }) => inkOf(id) === value)?.color ?? '#ffffff';
  }
</script>

{#if box}
  {@const place = { x: box.x * zoom, y: box.y * zoom, width: box.width * zoom, height: box.height * zoom }}
  <svg style:color={tools.object?.color}>
    <rect {...place} fill="none" stroke="#000a" stroke-width="3" />
    <rect {...place} fill="currentColor" fill-opacity="0.12" stroke="currentColor" stroke-width="1.5" />
  </svg>
{/if}

{#if draft}
  {@const points = [...draft.points, ...(hover ? [hover] : [])]
    .map(({ x, y }) => `${x * zoom},${y * zoom}`)
    .join(' ')}
  <svg style:color={colourOf(draft.effect)}>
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
    {colourOf(tools.effect())}"
  ></div>
{/if}

{#if crosshair.point}
  {@const arms = 'M-14 0h10M4 0h10M0-14v10M0 4v10'}
  <svg data-testid="crosshair" style:translate="{crosshair.point.x * zoom}px {crosshair.point.y * zoom}px">
    <path d={arms} stroke="#000" stroke-width="4" />
    <path d={arms} stroke="#fff" stroke-width="2" />
  </svg>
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
