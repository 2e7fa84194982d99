<script lang="ts">
  import { Pipette } from '../icons';
  import Slider from '../controls/slider.svelte';
  import { percent } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const editor = getEditor();
  const { tools } = editor;
  const KEYS = [
    ['keyColor', 'Object'],
    ['backgroundColor', 'Background'],
  ] as const;
  let tolerance = $derived(link.state.settings.keyTolerance);

  function turnOff(): void {
    tools.picking = null;
    tools.picked = {};
    void editor.changeSettings({ keyColor: null, backgroundColor: null });
  }
</script>

<p class="note">For a green screen, pick the background. For one plain colour on another, pick both.</p>
{#each KEYS as [key, label] (key)}
  {@const colour = tools.picked[key]}
  <div class="row">
    <span class="muted label">{label}</span>
    {#if colour}<span class="dot" style:background={colour}></span>{/if}
    <span class="grow numeric" class:muted={!colour} data-testid={key}>{colour ?? 'Not picked'}</span>
    <button
      class="icon-button"
      aria-label="Pick the {label.toLowerCase()} colour"
      data-tip="Pick it from the picture"
      aria-pressed={tools.picking === key}
      onclick={() => (tools.picking = tools.picking === key ? null : key)}
    >
      <Pipette size={15} />
    </button>
  </div>
{/each}
{#if tools.picked.keyColor || tools.picked.backgroundColor}
  <Slider
    label="Tolerance"
    tip="How far a colour may lie from one that was picked"
    min={0}
    max={0.5}
    step={0.01}
    value={tolerance}
    text={percent(tolerance)}
    oninput={(value) => (tolerance = value)}
    onchange={(keyTolerance) => editor.changeSettings({ keyTolerance })}
  />
  <button class="button" onclick={turnOff}>Turn the colour key off</button>
{/if}

<style>
  .label {
    width: 88px;
  }

  div {
    height: 26px;
  }
</style>
