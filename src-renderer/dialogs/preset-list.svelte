<!-- Formats by purpose. The whole list is there for whoever wants another choice. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { link } from '../state/link.svelte';
  import { isPreset, presetsAmong } from './export-presets';
  import FormatList from './format-list.svelte';

  let { chosen = $bindable() }: { chosen: string[] } = $props();
  const { exportFormats } = $derived(link.state);
  const presets = $derived(presetsAmong(exportFormats));
  const name = $props.id();
  let isCustom = $state(untrack(() => !presets.some((preset) => isPreset(chosen, preset))));
  const labelsOf = (ids: readonly string[]): string =>
    ids.map((id) => exportFormats.find((format) => format.id === id)?.label).join(', ');
</script>

{#snippet choice(label: string, purpose: string, content: string, checked: boolean, onclick: () => void)}
  <label class:checked>
    <input class="covering" type="radio" {name} aria-label={label} {checked} {onclick} />
    <b>{label}</b>
    <span class="note">{purpose}</span>
    {#if !isCustom}<span class="content">{content}</span>{/if}
  </label>
{/snippet}

<div role="radiogroup" aria-label="Export for">
  {#each presets as preset (preset.label)}
    {@render choice(
      preset.label,
      preset.purpose,
      labelsOf(preset.formats),
      !isCustom && isPreset(chosen, preset),
      () => {
        [chosen, isCustom] = [[...preset.formats], false];
      },
    )}
  {/each}
  {@render choice(
    'Custom',
    'Choose each format',
    `Any of ${exportFormats.length}`,
    isCustom,
    () => (isCustom = true),
  )}
</div>
{#if isCustom}<FormatList bind:chosen />{/if}

<style>
  div {
    display: grid;
    grid-auto-columns: 1fr;
    grid-auto-flow: column;
    gap: 8px;
  }

  label {
    position: relative;
    display: grid;
    grid-template-rows: auto minmax(2.9em, auto);
    align-content: start;
    padding: 10px 12px;
    border: 1px solid var(--pressed);
    border-radius: 8px;
  }

  label:hover {
    background: var(--raised);
  }

  label.checked {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  b {
    font-weight: 600;
  }

  .content {
    margin-top: 4px;
    font-size: 12px;
  }
</style>
