<script lang="ts">
  import { untrack } from 'svelte';
  import type { ClipInfo } from '../engine';
  import Sidebar from '../panels/sidebar.svelte';
  import Plots from '../plots/plots.svelte';
  import Stage from '../stage/stage.svelte';
  import ToolOptions from '../stage/tool-options.svelte';
  import ToolRail from '../stage/tool-rail.svelte';
  import { Editor, setEditor } from '../state/editor.svelte';
  import { isShort } from '../state/window-size';
  import LaneDivider from '../timeline/lane-divider.svelte';
  import Timeline from '../timeline/timeline.svelte';
  import Transport from '../timeline/transport.svelte';
  import TopBar from './top-bar.svelte';

  const { clip }: { clip: ClipInfo } = $props();
  // Another clip gets another workspace.
  export const editor = setEditor(new Editor(untrack(() => clip)));
</script>

<div>
  <TopBar />
  <main>
    <ToolRail />
    <section class="grow" aria-label="Picture">
      <ToolOptions />
      <Stage />
      {#if editor.display.plots && !isShort()}<Plots />{/if}
    </section>
    <Sidebar />
  </main>
  <footer>
    {#if editor.display.plots && isShort()}
      <Transport /><Plots />{:else}<LaneDivider /><Transport /><Timeline />{/if}
  </footer>
</div>

<style>
  div {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  main {
    display: flex;
    border-block: 1px solid var(--line);
  }

  section {
    display: flex;
    flex-direction: column;
  }
</style>
