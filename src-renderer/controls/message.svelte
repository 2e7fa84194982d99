<script lang="ts">
  import { CircleAlert, Info } from '../icons';
  import type { Snippet } from 'svelte';

  const { kind, text, children }: { kind: 'info' | 'error'; text: string; children?: Snippet } = $props();
  const Icon = $derived(kind === 'error' ? CircleAlert : Info);
</script>

<div class={['row', kind]} role={kind === 'error' ? 'alert' : 'status'}>
  <Icon size={17} color="var(--tint)" />
  <p class="grow message">{text}</p>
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
    pointer-events: auto;
  }

  .error {
    --tint: var(--danger);
    background: #33201f;
  }

  p {
    padding-right: 6px;
  }
</style>
