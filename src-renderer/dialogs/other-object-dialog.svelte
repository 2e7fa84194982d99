<!-- Asks for a second object. Those nearest to the first on the frame come first, as the likeliest to be meant. -->
<script lang="ts">
  import type { Measurement } from '../engine';
  import { distance } from '../geometry';
  import type { Answering } from '../state/dialogs.svelte';
  import { link } from '../state/link.svelte';
  import { objectsMatching } from '../state/object-search';
  import Dialog from './dialog.svelte';

  interface Props extends Answering<number> {
    title: string;
    text: string;
    verb: string;
    id: number;
    measurements: readonly Pick<Measurement, 'id' | 'centroid'>[];
  }

  const { title, text, verb, id, measurements, answer }: Props = $props();
  let query = $state('');

  /** The rest are found by typing. */
  const MOST_LISTED = 300;
  const centres = $derived(new Map(measurements.map((each) => [each.id, each.centroid])));
  function remoteness(other: number): number {
    const [a, b] = [centres.get(id), centres.get(other)];
    return a && b && Number.isFinite(b.x) ? distance(a, b) : Number.MAX_VALUE;
  }

  const others = $derived(
    objectsMatching(link.state.objects, query)
      .filter((object) => object.id !== id)
      .sort((a, b) => (query ? 0 : remoteness(a.id) - remoteness(b.id)))
      .slice(0, MOST_LISTED),
  );
  let chosen = $derived(others.at(0)?.id);

  function step(event: KeyboardEvent): void {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    chosen = others.at((others.findIndex((object) => object.id === chosen) + by) % others.length)?.id;
  }
</script>

<Dialog {title} onsubmit={() => chosen && answer(chosen)} oncancel={() => answer(null)}>
  <p class="muted message">{text}</p>
  <input
    class="field"
    type="text"
    aria-label="Find the other object"
    placeholder="Number, name or class"
    data-first
    bind:value={query}
    onkeydown={step}
  />
  <div role="radiogroup" aria-label="Other object">
    {#each others as object (object.id)}
      <label
        class="row"
        class:chosen={object.id === chosen}
        {@attach (row) => void (object.id === chosen && row.scrollIntoView({ block: 'nearest' }))}
      >
        <input type="radio" name="other" value={object.id} aria-label={object.name} bind:group={chosen} />
        <span class="dot" style:background={object.color}></span>
        <span class="note numeric">{object.id}</span>
        <span class="ellipsis">{object.name}</span>
      </label>
    {:else}
      <p class="note">No other object matches.</p>
    {/each}
  </div>
  {#snippet buttons()}
    <button type="button" class="button" onclick={() => answer(null)}>Cancel</button>
    <button class="button primary" disabled={!chosen}>{verb}</button>
  {/snippet}
</Dialog>

<style>
  div {
    max-height: 196px;
    overflow-y: auto;
  }

  label {
    height: 30px;
    padding: 0 8px 0 4px;
    border-radius: var(--radius);
    cursor: pointer;
  }

  .chosen {
    background: var(--accent-soft);
  }
</style>
