<script lang="ts">
  import { BACKGROUND } from '../engine';
  import { percent } from '../format';
  import {
    BACKGROUND_INK,
    INTERVAL_SCALES,
    PROBABILITY_SCALE,
    removalInk,
    type ColourScale,
  } from '../picture/colours';
  import { VIEWS, type PaneView } from '../state/display.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { view }: { view: PaneView } = $props();
  const { display, layers, scene } = getEditor();
  const hasBackgroundStrokes = $derived(scene.marks?.strokes?.includes(BACKGROUND));
  const removedFrom = $derived(
    layers.shownObjects.filter(({ id }) => scene.marks?.excluded?.some((own) => own.id === id)),
  );
  const MOST_NAMED = 3;
</script>

{#snippet ramp(scale: ColourScale, low: string, high: string)}
  <span>{low}</span>
  <span class="ramp" style:background={scale.gradient}></span>
  <span>{high}</span>
{/snippet}

{#snippet entry(colour: string, name: string)}
  <span class="entry">
    <span class="dot" style:background={colour}></span><span class="ellipsis">{name}</span>
  </span>
{/snippet}

<div class="row note numeric" class:alone={display.view !== 'split'}>
  <strong>{VIEWS[view]}</strong>
  {#if view === 'probability'}
    {@render ramp(PROBABILITY_SCALE, '0', '1')}
    <span class="extra">that a pixel belongs to an object</span>
  {:else if view === 'interval'}
    {@render ramp(
      INTERVAL_SCALES[display.intervalScale],
      '0',
      `${display.intervalTop < 1 ? '≥ ' : ''}${display.intervalTop}`,
    )}
    <span class="extra">
      {display.dimsOutlines ? 'bright parts are in dispute' : 'how unsure each pixel is'}
      (width of the {percent(link.state.settings.level)} interval)
    </span>
  {:else}
    {#if display.solo}<span class="solo">Solo</span>{/if}
    {#each layers.shownObjects.slice(0, MOST_NAMED) as { id, color, name } (id)}
      {@render entry(color, name)}
    {/each}
    {#if layers.shownObjects.length > MOST_NAMED}<span>
        and {layers.shownObjects.length - MOST_NAMED} more
      </span>{/if}
    {#if view === 'mask'}
      <span class="extra">where the probability is above {display.threshold.toFixed(2)}</span>
    {:else if view === 'cutout'}
      {@const isShown = scene.maps?.cutouts?.edge === display.edge && scene.status === 'fresh'}
      <span class="extra">
        {isShown ? `with ${display.edge} edges, as exported` : scene.maps ? 'updating…' : ''}
      </span>
    {:else if display.showStrokes}
      {#each removedFrom.slice(0, MOST_NAMED) as { id, color, name } (id)}
        {@render entry(removalInk(color), `Not ${name}`)}
      {/each}
      {#if hasBackgroundStrokes}{@render entry(BACKGROUND_INK, 'Background')}{/if}
    {/if}
  {/if}
  {#if display.showBounds}
    <span class="entry bound"><span class="line"></span>Surely inside</span>
    <span class="entry bound"><span class="line dashed"></span>Possibly inside</span>
  {/if}
</div>

<style>
  div {
    height: 100%;
    justify-content: center;
    padding: 0 12px 4px;
    overflow: hidden;
    container-type: inline-size;
  }

  /* The readout has the other end. */
  .alone {
    justify-content: end;
  }

  strong {
    margin-right: 4px;
    color: var(--text);
    font-weight: 600;
  }

  .solo {
    color: var(--accent);
    font-weight: 600;
  }

  .ramp {
    flex: 0 1 140px;
    height: 8px;
    border-radius: 2px;
    box-shadow: 0 0 0 1px var(--pressed);
  }

  .entry {
    display: flex;
    align-items: center;
    gap: 6px;
    min-width: 0;
    max-width: 160px;
    margin-right: 4px;
  }

  .line {
    width: 18px;
    border-top: 1px solid #fff;
  }

  .dashed {
    border-top-style: dashed;
  }

  @container (max-width: 700px) {
    .bound {
      display: none;
    }
  }

  @container (max-width: 430px) {
    .extra {
      display: none;
    }
  }
</style>
