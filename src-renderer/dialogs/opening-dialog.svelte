<script lang="ts">
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';
  import Dialog from './dialog.svelte';

  const { name }: { name: string } = $props();
  /** In milliseconds: what opens sooner shows no dialog. */
  const DELAY = 300;

  let isSlow = $state(false);
  $effect(() => {
    const timer = setTimeout(() => (isSlow = true), DELAY);
    return () => clearTimeout(timer);
  });
  const cancel = (): Promise<void> => attempt(() => link.session.cancelOpen());
</script>

{#if isSlow}
  <Dialog title="Opening {name}" oncancel={cancel}>
    <p class="muted">Reading the frames. A long video takes a while.</p>
    {#snippet buttons()}<button type="button" class="button" onclick={cancel}>Cancel</button>{/snippet}
  </Dialog>
{/if}
