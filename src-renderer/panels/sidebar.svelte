<script lang="ts">
  import { untrack } from 'svelte';
  import { followsCulture } from '../engine';
  import CulturePanel from '../lineage/culture-panel.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import AdvancedPanel from './advanced-panel.svelte';
  import ColourKeyPanel from './colour-key-panel.svelte';
  import FinishPanel from './finish-panel.svelte';
  import FramePanel from './frame-panel.svelte';
  import ObjectsPanel from './objects-panel.svelte';
  import Panel from './panel.svelte';
  import ResultPanel from './result-panel.svelte';
  import ReviewPanel from './review-panel.svelte';
  import SourcePanel from './source-panel.svelte';
  import TonePanel from './tone-panel.svelte';
  import UnitsPanel from './units-panel.svelte';

  const { review } = getEditor();
  const startsKeyed = untrack(() => link.state.settings.backgroundColor !== undefined);
  const startsAsCulture = untrack(() => followsCulture(link.state.settings));
  const { choices, warnings, counting } = $derived(link.state.source);
</script>

<aside aria-label="Objects and settings">
  <Panel title="Objects" open><ObjectsPanel /></Panel>
  <Panel title="Culture" open={startsAsCulture}><CulturePanel /></Panel>
  <Panel title="This frame" open><FramePanel /></Panel>
  <Panel title="To check" count={review.stops.length + review.warnings.length} open><ReviewPanel /></Panel>
  {#if choices.length > 0 || warnings.length > 0 || counting}
    <Panel title="Input" count={warnings.length} open><SourcePanel /></Panel>
  {/if}
  <Panel title="Result" open><ResultPanel /></Panel>
  <Panel title="Finish"><FinishPanel /></Panel>
  <Panel title="Units"><UnitsPanel /></Panel>
  <Panel title="Brightness and contrast"><TonePanel /></Panel>
  <Panel title="Colour key" open={startsKeyed}><ColourKeyPanel /></Panel>
  <Panel title="Advanced"><AdvancedPanel /></Panel>
</aside>

<style>
  aside {
    flex: none;
    width: 284px;
    overflow: hidden auto;
    border-left: 1px solid var(--line);
  }
</style>
