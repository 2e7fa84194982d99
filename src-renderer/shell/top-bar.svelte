<script lang="ts">
  import { Download, Redo2, Undo2 } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import MenuButton from '../controls/menu-button.svelte';
  import Segmented from '../controls/segmented.svelte';
  import { baseName } from '../format';
  import { VIEWS, type ViewName } from '../state/display.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { isNarrow } from '../state/window-size';
  import FileMenu from './file-menu.svelte';
  import RunControls from './run-controls.svelte';

  const { display, clip } = getEditor();
  const { project } = $derived(link.state);
  const views = Object.entries(VIEWS).map(([value, label]) => ({ value: value as ViewName, label }));
</script>

<header class="row">
  <div class="row side">
    <FileMenu />
    <CommandButton id="undo" icon={Undo2} tip="Undo {project?.undo?.toLowerCase() ?? ''}" />
    <CommandButton id="redo" icon={Redo2} tip="Redo {project?.redo?.toLowerCase() ?? ''}" />
    <h1 class="row" data-testid="title" data-tip={project?.path ?? clip.path}>
      <span class="ellipsis">{project?.path ? baseName(project.path) : clip.name}</span>
      {#if project?.dirty}<span class="note">Edited</span>{/if}
    </h1>
  </div>
  {#if isNarrow()}
    <MenuButton
      label="View: {VIEWS[display.view]}"
      groups={[{ items: views.map(({ value, label }) => ({ label, action: () => (display.view = value) })) }]}
    />
  {:else}
    <Segmented label="View" value={display.view} options={views} onchange={(view) => (display.view = view)} />
  {/if}
  <div class="row side end">
    <RunControls />
    <CommandButton id="export" icon={Download} look="primary" label="Export" />
  </div>
</header>

<style>
  header {
    gap: 12px;
    height: 46px;
    padding: 0 8px 0 6px;
  }

  .side {
    flex: 1;
    gap: 2px;
    min-width: 156px;
  }

  .end {
    justify-content: end;
    gap: 8px;
    min-width: min-content;
  }

  h1 {
    align-items: baseline;
    min-width: 0;
    margin-left: 10px;
    overflow: hidden;
    font-size: inherit;
    font-weight: 600;
  }

  .note {
    flex: none;
    font-weight: 400;
  }
</style>
