<script lang="ts">
  import type { Snippet } from 'svelte';
  import { ChevronDown } from '../icons';
  import Menu, { type MenuGroup } from './menu.svelte';

  interface Props {
    label: string;
    groups: readonly MenuGroup[];
    /** What stands before the label. */
    children?: Snippet;
  }

  const { label, groups, children }: Props = $props();
  let opener = $state.raw<HTMLElement | null>(null);
</script>

<button
  class="button quiet"
  aria-haspopup="menu"
  aria-expanded={opener !== null}
  onclick={({ currentTarget }) => (opener = opener ? null : currentTarget)}
>
  {@render children?.()}
  {label}
  <ChevronDown size={14} />
</button>
{#if opener}
  {@const { left, bottom } = opener.getBoundingClientRect()}
  <Menu {label} {groups} {opener} at={{ x: left, y: bottom + 4 }} onclose={() => (opener = null)} />
{/if}
