<script lang="ts">
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';

  const LABELS = { channel: 'Channel', position: 'Position', axes: 'Axes' };
  const { choices, warnings, counting } = $derived(link.state.source);

  async function choose(choice: (typeof choices)[number], select: HTMLSelectElement): Promise<void> {
    const { name, options, chosen } = choice;
    const { value = null } = options[select.selectedIndex];
    // The state tells what was taken, so a refused choice is not left showing.
    select.selectedIndex = chosen;
    await attempt(() => link.session.choose(name, value));
  }
</script>

{#each choices as choice (choice.name)}
  <label class="row">
    <span class="grow muted">{LABELS[choice.name]}</span>
    <select
      class="field"
      value={choice.chosen}
      onchange={({ currentTarget }) => choose(choice, currentTarget)}
    >
      {#each choice.options as { label }, index (index)}<option value={index}>{label}</option>{/each}
    </select>
  </label>
{/each}
{#if counting}
  <p class="note" role="status">The frames are being counted and checked. You can mark meanwhile.</p>
{/if}
{#each warnings as warning, index (index)}<p class="note message">{warning}</p>{/each}

<style>
  select {
    width: 170px;
    height: 26px;
  }
</style>
