<script lang="ts">
  import { Check, X } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';

  const { scene } = getEditor();
  const doubt = $derived(link.state.result.doubt[scene.frame]);
  const marks = $derived.by(() => {
    const { mask, strokes } = scene.marks ?? {};
    if (mask) return strokes ? 'Key mask and strokes' : 'Key mask';
    return strokes ? 'Strokes' : 'No marks';
  });
</script>

<p class="row muted" data-testid="frame-summary">
  <span class="grow">{marks}</span>
  {#if typeof doubt === 'number'}<span class="numeric" data-tip="From 0 (sure) to 1">
      Doubt {doubt.toFixed(2)}
    </span>{/if}
</p>
<div class="row">
  <CommandButton
    id="accept-result"
    icon={Check}
    size={14}
    look="plain"
    tip="Keep this frame's mask as it is, and track from it"
  />
  <CommandButton
    id="clear-frame"
    icon={X}
    size={14}
    look="plain"
    text="Clear"
    tip="Remove this frame's strokes and key mask"
  />
</div>

<style>
  div :global(button) {
    flex: auto;
    padding: 0 8px;
  }
</style>
