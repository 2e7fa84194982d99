<script lang="ts">
  import Segmented from '../controls/segmented.svelte';
  import { getEditor } from '../state/editor.svelte';

  const { display } = getEditor();
</script>

<Segmented
  label="Edges"
  value={display.edge}
  options={[
    { value: 'soft', label: 'Soft edges', tip: 'As in soft cut-outs, alpha mattes, matte videos and ProRes' },
    { value: 'hard', label: 'Hard edges', tip: 'As in cut-outs and masks' },
  ] as const}
  onchange={(edge) => (display.edge = edge)}
/>
<div class="row">
  <div class="grow">
    <Segmented
      label="Backdrop"
      value={display.backdrop}
      options={[
        { value: 'checks', label: 'Squares' },
        { value: 'colour', label: 'Colour' },
        { value: 'matte', label: 'Matte', tip: 'Alpha alone, from black to white' },
      ] as const}
      onchange={(backdrop) => (display.backdrop = backdrop)}
    />
  </div>
  {#if display.backdrop === 'colour'}
    <input type="color" aria-label="Backdrop colour" bind:value={display.backdropColour} />
  {/if}
</div>
