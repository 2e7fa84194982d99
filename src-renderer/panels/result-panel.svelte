<script lang="ts">
  import Checkbox from '../controls/checkbox.svelte';
  import Segmented from '../controls/segmented.svelte';
  import Slider from '../controls/slider.svelte';
  import { percent } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import CutoutOptions from './cutout-options.svelte';

  const editor = getEditor();
  const { display } = editor;
  const opacity = $derived(
    display.view === 'overlay' || display.view === 'outline' ? 'overlayOpacity' : 'mapOpacity',
  );
  // Follows its slider at once; the maps follow when it is let go.
  let level = $derived(link.state.settings.level);
</script>

{#if display.view === 'cutout'}
  <CutoutOptions />
{:else if display.view !== 'outline'}
  <Slider
    label="Opacity"
    min={0}
    max={1}
    step={0.05}
    value={display[opacity]}
    text={percent(display[opacity])}
    oninput={(value) => (display[opacity] = value)}
  />
{/if}
<Slider
  label="Threshold"
  tip="The mask holds the pixels whose probability is above this. Changing it needs no new run."
  min={0.01}
  max={0.99}
  step={0.01}
  value={display.threshold}
  text={display.threshold.toFixed(2)}
  oninput={(value) => (display.threshold = value)}
  onchange={(threshold) => editor.changeSettings({ threshold })}
/>
<Slider
  label="How sure"
  tip="How sure each interval is to hold the true value: the credible level. Changing it needs no new run."
  min={0.5}
  max={0.99}
  step={0.01}
  value={level}
  text={percent(level)}
  oninput={(value) => (level = value)}
  onchange={(level) => editor.changeSettings({ level })}
/>
{#if display.view === 'interval' || display.view === 'split'}
  <Checkbox
    label="Dim thin outlines"
    tip="Every outline may be a pixel or two off. Dimming that leaves the parts in dispute bright. Exports are not changed."
    checked={display.dimsOutlines}
    onchange={(on) => (display.dimsOutlines = on)}
  />
  <Slider
    label="Scale ends at"
    tip="The width of interval that gets the brightest colour. The paper's figure ends at 0.25."
    min={0.05}
    max={1}
    step={0.05}
    value={display.intervalTop}
    text={display.intervalTop.toFixed(2)}
    oninput={(value) => (display.intervalTop = value)}
  />
  <Segmented
    label="Heatmap colours"
    value={display.intervalScale}
    options={[
      { value: 'safe', label: 'Colour-blind safe' },
      { value: 'paper', label: 'Red to white', tip: "The paper's scale" },
    ] as const}
    onchange={(scale) => (display.intervalScale = scale)}
  />
{/if}
<div class="row">
  <Checkbox label="Marks" checked={display.showStrokes} onchange={(on) => (display.showStrokes = on)} />
  <Checkbox
    label="Sure and possible"
    tip="Outlines of what is surely inside, and of what possibly is: the masks at the two ends of the interval"
    checked={display.showBounds}
    onchange={(on) => (display.showBounds = on)}
  />
</div>

<style>
  div {
    gap: 25px;
  }
</style>
