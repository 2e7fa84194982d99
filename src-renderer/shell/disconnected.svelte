<script lang="ts">
  import Dialog from '../dialogs/dialog.svelte';

  const { text }: { text: string } = $props();
</script>

<Dialog title="Eigenmask does not answer" onsubmit={() => location.reload()}>
  <p class="muted" role="alert">{text}</p>
  {#snippet buttons()}<button class="button primary">Reload</button>{/snippet}
</Dialog>
