<script lang="ts">
  import type { Answering } from '../state/dialogs.svelte';
  import Dialog from './dialog.svelte';

  interface Props extends Answering<string> {
    title: string;
    text: string;
    /** Labels by answer. The last is the one that Enter gives. */
    choices: Record<string, string>;
  }

  const { title, text, choices, answer }: Props = $props();
</script>

<Dialog {title} oncancel={() => answer(null)}>
  <p class="muted message">{text}</p>
  {#snippet buttons()}
    <button type="button" class="button" onclick={() => answer(null)}>Cancel</button>
    {#each Object.entries(choices) as [choice, label], index (choice)}
      <button
        type="button"
        class="button"
        class:primary={index === Object.keys(choices).length - 1}
        onclick={() => answer(choice)}
      >
        {label}
      </button>
    {/each}
  {/snippet}
</Dialog>
