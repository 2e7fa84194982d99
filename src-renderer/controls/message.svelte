<!-- One that is `floating` may lie over the picture, so only its buttons take the pointer. -->
<script lang="ts">
  import { CircleAlert, Copy, Info } from '../icons';
  import type { Snippet } from 'svelte';

  interface Props {
    kind: 'info' | 'error';
    text: string;
    floating?: boolean;
    children?: Snippet;
  }

  const { kind, text, floating = false, children }: Props = $props();
  const Icon = $derived(kind === 'error' ? CircleAlert : Info);
  let paragraph: HTMLElement;

  // The desktop app grants no permissions, and the newer clipboard interface asks for one.
  function copy(): void {
    getSelection()?.selectAllChildren(paragraph);
    document.execCommand('copy');
  }
</script>

<div class={['row', kind, { floating }]} role={kind === 'error' ? 'alert' : 'status'}>
  <Icon size={17} color="var(--tint)" />
  <p class="grow message" bind:this={paragraph}>{text}</p>
  {#if floating && kind === 'error'}
    <button class="icon-button" aria-label="Copy the message" data-tip="Copy" onclick={copy}>
      <Copy size={15} />
    </button>
  {/if}
  {@render children?.()}
</div>

<style>
  div {
    --tint: var(--accent);
    gap: 10px;
    max-width: 640px;
    min-height: 42px;
    padding: 6px 8px 6px 14px;
    border-radius: 8px;
    background: var(--raised);
    box-shadow: var(--shadow);
  }

  .error {
    --tint: var(--danger);
    background: #33201f;
  }

  p {
    padding-right: 6px;
  }
</style>
