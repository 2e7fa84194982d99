<script lang="ts">
  import { X } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import Segmented from '../controls/segmented.svelte';
  import LineageTree from '../lineage/lineage-tree.svelte';
  import { getEditor } from '../state/editor.svelte';
  import ObjectPlots from './object-plots.svelte';
  import SamplerPlots from './sampler-plots.svelte';

  const { display } = getEditor();
</script>

<section aria-label="Plots">
  <div class="row tabs">
    <Segmented
      label="Plots of"
      value={display.plots}
      options={[
        { value: 'objects', label: 'Objects' },
        { value: 'lineage', label: 'Lineage' },
        { value: 'sampler', label: 'Sampler' },
      ] as const}
      onchange={(tab) => (display.plots = tab)}
    />
    <CommandButton id="plots" icon={X} label="Close plots" />
  </div>
  {#if display.plots === 'objects'}<ObjectPlots />{:else if display.plots === 'lineage'}<LineageTree
    />{:else}<SamplerPlots />{/if}
</section>

<style>
  section {
    position: relative;
    flex: none;
    height: clamp(196px, 25vh, 300px);
    padding: 0 14px 8px;
    border-top: 1px solid var(--line);
  }

  /* In a short window they take the timeline's place. */
  :global(footer) > section {
    height: 164px;
  }

  .tabs {
    position: absolute;
    top: 5px;
    right: 6px;
  }

  section :global(figure) {
    display: grid;
    grid-template: 40px minmax(0, 1fr) / minmax(0, 1fr);
  }

  section :global(figcaption) {
    overflow: hidden;
    white-space: nowrap;
  }

  section :global(figcaption .note) {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  section :global(h3) {
    font-size: 12.5px;
    font-weight: 600;
  }

  section :global(.empty) {
    display: grid;
    height: 100%;
    place-content: center;
    color: var(--muted);
  }
</style>
