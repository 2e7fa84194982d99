<script lang="ts">
  import { X } from '../icons';
  import Message from '../controls/message.svelte';
  import { notices } from '../state/notices.svelte';
</script>

<div class="floating">
  {#each notices.all as notice (notice)}
    <Message {...notice} floating>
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
    position: absolute;
    inset: auto 16px 40px;
    z-index: 1;
    display: grid;
    justify-items: center;
    gap: 8px;
  }
</style>
