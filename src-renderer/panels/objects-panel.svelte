<script lang="ts">
  import { Import, Plus } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import { link } from '../state/link.svelte';
  import ObjectRow from './object-row.svelte';
</script>

<ul aria-label="Objects">
  {#each link.state.objects as object (object.id)}<ObjectRow {object} />{/each}
</ul>
<div class="row">
  <CommandButton id="add-object" icon={Plus} size={14} look="plain" />
  <CommandButton
    id="import-masks"
    icon={Import}
    size={14}
    look="plain"
    label="Import masks"
    tip="Use mask images as key frames"
  />
</div>

<style>
  ul {
    max-height: 30vh;
    margin: 0 -6px;
    overflow-y: auto;
  }

  div :global(button) {
    flex: auto;
    padding: 0 8px;
  }
</style>
