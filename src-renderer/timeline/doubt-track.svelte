<script lang="ts">
  import { mostDoubtfulFrame } from '../review/doubt';
  import { link } from '../state/link.svelte';
  import { doubtLines } from './tracks';

  /** `top` is the doubt that fills the track. */
  const { width, top }: { width: number; top: number } = $props();
  const { doubt } = $derived(link.state.result);
  const peak = $derived(mostDoubtfulFrame(doubt));
  const lines = $derived(doubtLines(doubt, width, top));
</script>

<div>
  <svg viewBox="0 -0.2 {doubt.length} 1.4" preserveAspectRatio="none" aria-hidden="true">
    {#each lines as line (line[0][0])}
      {@const points = line.map(([x, height]) => `${x},${1 - height}`).join(' ')}
      <polygon points="{line[0][0]},1.2 {points} {line.at(-1)![0]},1.2" />
      <polyline data-testid="doubt-curve" {points} />
    {/each}
    {#if peak !== null}
      <line x1={peak + 0.5} x2={peak + 0.5} y1="-0.2" y2="1.2" />
    {/if}
  </svg>
</div>

<style>
  div {
    height: 24px;
    border-radius: 0 0 4px 4px;
    background: var(--stage);
  }

  svg {
    display: block;
    width: 100%;
    height: 100%;
  }

  polygon {
    fill: var(--warning);
    opacity: 0.14;
  }

  polyline,
  line {
    fill: none;
    stroke: var(--warning);
    stroke-width: 1.25;
    vector-effect: non-scaling-stroke;
  }

  line {
    stroke-dasharray: 2 2;
  }
</style>
