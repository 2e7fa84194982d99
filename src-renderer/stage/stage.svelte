<script lang="ts">
  import Notices from '../shell/notices.svelte';
  import type { PaneView } from '../state/display.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { splitGrid } from './camera';
  import Pane from './pane.svelte';
  import Readout from './readout.svelte';
  import StageMessages from './stage-messages.svelte';

  const { display, clip } = getEditor();
  const SPLIT_VIEWS: PaneView[] = ['overlay', 'probability', 'mask', 'interval'];

  let width = $state(1);
  let height = $state(1);
  const { columns, rows } = $derived(
    display.view === 'split' ? splitGrid(clip, { width, height }) : { columns: 1, rows: 1 },
  );
  const views = $derived(display.view === 'split' ? SPLIT_VIEWS.slice(-columns * rows) : [display.view]);
</script>

<div
  bind:clientWidth={width}
  bind:clientHeight={height}
  style:grid-template="repeat({rows}, minmax(0, 1fr)) / repeat({columns}, minmax(0, 1fr))"
>
  {#each views as view, index (index)}
    <Pane {view} isFirst={index === 0} />
  {/each}
  <Readout />
  <StageMessages />
  <Notices />
</div>

<style>
  div {
    position: relative;
    display: grid;
    flex: 1;
    gap: 1px;
    min-height: 0;
    background: var(--line);
  }
</style>
