<script lang="ts">
  import { keyCaption } from '../commands/chords';
  import type { Answering } from '../state/dialogs.svelte';
  import Dialog from './dialog.svelte';

  interface Props extends Answering<void> {
    groups: Record<string, readonly { label: string; keys?: readonly string[] }[]>;
  }

  const { groups, answer }: Props = $props();
</script>

<Dialog title="Keyboard shortcuts" width={1180} onsubmit={() => answer()} oncancel={() => answer()}>
  <div class="columns">
    {#each Object.entries(groups) as [name, commands] (name)}
      <section>
        <h3>{name}</h3>
        <dl>
          {#each commands.filter(({ keys }) => keys) as { label, keys } (label)}
            <div class="row">
              <dt class="grow">{label.replace('…', '')}</dt>
              <dd><kbd>{keyCaption(keys![0])}</kbd></dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
  {#snippet buttons()}<button class="button primary">Close</button>{/snippet}
</Dialog>

<style>
  .columns {
    columns: 4 230px;
    column-gap: 30px;
  }

  section {
    padding-bottom: 14px;
    break-inside: avoid;
  }

  h3 {
    margin-bottom: 4px;
    color: var(--accent);
    font-size: 12px;
    font-weight: 600;
  }

  .row {
    min-height: 25px;
  }
</style>
