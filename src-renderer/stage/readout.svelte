<!-- The result under the pointer. -->
<script lang="ts">
  import { percent } from '../format';
  import { indexIn } from '../geometry';
  import { readingAt } from '../picture/maps';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { gestures, layers, tools, clip } = getEditor();
  const point = $derived(gestures.hover && indexIn(clip, gestures.hover) !== null ? gestures.hover : null);
  const reading = $derived(point && readingAt(layers.shownMaps, point, tools.object?.id));
  const object = $derived(link.state.objects.find(({ id }) => id === reading?.id));
</script>

<p class="row note numeric floating" data-testid="readout">
  {#if point}
    <span class="position">x {Math.floor(point.x)}, y {Math.floor(point.y)}</span>
    {#if reading && object}
      <span class="dot" style:background={object.color}></span>
      <span class="ellipsis">{object.name}</span>
      <span>probability <b>{reading.probability.toFixed(2)}</b></span>
      <span>
        {percent(link.state.settings.level)} interval
        <b>{reading.lower.toFixed(2)} to {reading.upper.toFixed(2)}</b>
      </span>
    {/if}
  {/if}
</p>

<style>
  p {
    position: absolute;
    bottom: 0;
    max-width: 100%;
    height: 28px;
    padding-bottom: 4px;
    overflow: hidden;
    background: var(--stage);
  }

  p:has(span) {
    padding-inline: 12px;
  }

  /* It would cover half of the legend. */
  @media (max-width: 1300px) {
    p:has(b) {
      width: 100%;
    }
  }

  .position {
    min-width: 84px;
  }

  b {
    color: var(--text);
    font-weight: 600;
  }
</style>
