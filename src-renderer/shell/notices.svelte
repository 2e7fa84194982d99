<script lang="ts">
  import { X } from '../icons';
  import Message from '../controls/message.svelte';
  import { notices } from '../state/notices.svelte';
</script>

<div>
  {#each notices.all as notice (notice)}
    <Message {...notice}>
      {#if notice.kind === 'error'}
        <button class="icon-button" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}>
          <X size={16} />
        </button>
      {/if}
    </Message>
  {/each}
</div>

<style>
  div {
    position: fixed;
    inset: auto 16px 164px;
    z-index: 1;
    display: grid;
    justify-items: center;
    gap: 8px;
    pointer-events: none;
  }
</style>
