<!-- A list of rows of one height, of which only those in view exist. It scrolls to show the `current` one. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import { clamp } from '../geometry';

  interface Props {
    label: string;
    items: readonly Item[];
    keyOf: (item: Item) => unknown;
    /** An index, or -1. */
    current: number;
    /** In pixels. */
    rowHeight: number;
    /** With more rows than this, it scrolls. */
    mostRows: number;
    row: Snippet<[Item, number]>;
  }

  const { label, items, keyOf, current, rowHeight, mostRows, row }: Props = $props();
  /** Rows beyond each edge, so that Tab finds a next one. */
  const SPARE = 2;

  let scrolled = $state(0);
  const height = $derived(Math.min(items.length, mostRows) * rowHeight);
  const first = $derived(
    Math.max(0, Math.floor(Math.min(scrolled, items.length * rowHeight - height) / rowHeight) - SPARE),
  );
  const top = $derived(current * rowHeight);

  function reveal(list: HTMLElement): void {
    if (top >= 0) list.scrollTop = clamp(list.scrollTop, top + rowHeight - height, top);
  }
</script>

<div
  style:height="{height}px"
  onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
  {@attach reveal}
>
  <ul
    aria-label={label}
    style:height="{items.length * rowHeight}px"
    style:padding-top="{first * rowHeight}px"
  >
    {#each items.slice(first, first + Math.ceil(mostRows) + 2 * SPARE + 1) as item, offset (keyOf(item))}
      <li style:height="{rowHeight}px" aria-posinset={first + offset + 1} aria-setsize={items.length}>
        {@render row(item, first + offset)}
      </li>
    {/each}
  </ul>
</div>

<style>
  div {
    overflow: hidden var(--overflow, auto);
    overflow-anchor: none;
  }
</style>
