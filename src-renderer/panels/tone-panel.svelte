<script lang="ts">
  import Slider from '../controls/slider.svelte';
  import { autoTone, NEUTRAL, TONE_LIMITS } from '../picture/tone';
  import { getEditor } from '../state/editor.svelte';

  const { display, scene } = getEditor();
  const SLIDERS = [
    ['brightness', 'Brightness'],
    ['contrast', 'Contrast'],
  ] as const;
</script>

{#each SLIDERS as [name, label] (name)}
  {@const factor = 2 ** display.tone[name]}
  <Slider
    {label}
    {...TONE_LIMITS[name]}
    step={0.05}
    value={display.tone[name]}
    text="×{factor.toFixed(factor < 10 ? 1 : 0)}"
    oninput={(stops) => (display.tone = { ...display.tone, [name]: stops })}
  />
{/each}
<div class="row">
  <span class="grow note">On screen only</span>
  <button
    class="button"
    data-tip="Spread this frame from black to white"
    disabled={!scene.picture}
    onclick={() => (display.tone = autoTone(scene.picture!))}
  >
    Auto
  </button>
  <button class="button" disabled={display.tone === NEUTRAL} onclick={() => (display.tone = NEUTRAL)}>
    Reset
  </button>
</div>
