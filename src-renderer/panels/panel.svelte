<script lang="ts">
  import { ChevronRight } from '../icons';
  import { untrack, type Snippet } from 'svelte';

  interface Props {
    title: string;
    /** How many things it holds, to be seen while it is closed too. */
    count?: number;
    open?: boolean;
    children: Snippet;
  }

  const { title, count, open = false, children }: Props = $props();
  let isOpen = $state(untrack(() => open));
</script>

<details bind:open={isOpen}>
  <summary class="row">
    <h2 class="grow">{title}</h2>
    {#if count}<span class="note numeric">{count}</span>{/if}
    <ChevronRight size={15} color="var(--muted)" />
  </summary>
  <div>{@render children()}</div>
</details>

<style>
  details:not(:last-child) {
    border-bottom: 1px solid var(--line);
  }

  summary {
    height: 34px;
    padding: 0 12px 0 14px;
    cursor: pointer;
  }

  summary:hover {
    background: var(--raised);
  }

  [open] summary :global(svg) {
    rotate: 90deg;
  }

  h2 {
    font-size: 12.5px;
    font-weight: 600;
  }

  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 0 14px 12px;
  }
</style>
