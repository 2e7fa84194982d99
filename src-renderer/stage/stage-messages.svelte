<!-- What must be known to read the picture rightly, over its top edge. -->
<script lang="ts">
  import { Clock } from '../icons';
  import Message from '../controls/message.svelte';
  import Recoveries from '../shell/recoveries.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';

  const { scene } = getEditor();
  const { run, result, project, recoveries } = $derived(link.state);
</script>

<div class="messages floating">
  <!-- Whoever opens a project from the file manager never sees the first screen. -->
  <Recoveries recoveries={recoveries.filter(({ path }) => path !== null && path === project?.path)} />
  {#if scene.error}
    <Message kind="error" text={scene.error} floating />
  {/if}
  {#if run.status === 'failed' && run.message !== scene.error}
    <Message kind="error" text={run.message} floating>
      <button class="button" onclick={() => attempt(() => link.session.run())}>Try again</button>
    </Message>
  {/if}
  <!-- The session alone says what is out of date, here as in the top bar. Maps that lag behind it are loading. -->
  {#if result.status[scene.frame] === 'stale'}
    <p class="row"><Clock size={14} /> Out of date</p>
  {:else if result.provisional[scene.frame]}
    <p class="row loading"><Clock size={14} /> First look, not final yet</p>
  {:else if scene.isLoading || scene.status === 'stale'}<p class="loading">Loading the result…</p>{/if}
</div>

<style>
  .messages {
    position: absolute;
    inset: 16px 16px auto;
    display: grid;
    justify-items: center;
    gap: 8px;
  }

  p {
    gap: 6px;
    padding: 4px 11px;
    border-radius: 14px;
    background: #17191de6;
    color: var(--warning);
    font-size: 12px;
    font-weight: 500;
    /* A frame that is brought up to date at once shows no badge at all. */
    animation: appear 0.15s 0.25s backwards;
  }

  p.loading {
    color: var(--text);
  }

  @keyframes appear {
    from {
      opacity: 0;
    }
  }
</style>
