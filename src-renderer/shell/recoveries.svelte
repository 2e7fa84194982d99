<script lang="ts">
  import { History } from '../icons';
  import { counted } from '../format';
  import { open } from '../commands/files';
  import type { Recovery } from '../engine';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';

  const { recoveries }: { recoveries: readonly Recovery[] } = $props();

  const when = (time: number): string =>
    new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
</script>

{#each recoveries as { id, name, savedAt, markedFrames } (id)}
  <div class="row">
    <History size={20} color="var(--warning)" />
    <p class="grow">
      <b class="ellipsis">Unsaved work on {name} was kept</b>
      <span class="note">{counted(markedFrames, 'marked frame')}, autosaved {when(savedAt)}</span>
    </p>
    <button
      class="button"
      aria-label="Discard {name}"
      onclick={() => attempt(() => link.session.discardRecovery(id))}
    >
      Discard
    </button>
    <button
      class="button primary"
      aria-label="Recover {name}"
      onclick={() => attempt(() => open({ recovery: id }))}
    >
      Recover
    </button>
  </div>
{/each}

<style>
  div {
    min-width: 0;
    padding: 10px 14px;
    border: 1px solid #f2b84b55;
    border-radius: 10px;
    background: #262420;
  }

  p {
    margin: 0 6px;
  }

  b {
    display: block;
    font-weight: 600;
  }
</style>
