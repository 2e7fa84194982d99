<script lang="ts">
  import { FolderOpen } from '../icons';
  import { dialogs } from '../state/dialogs.svelte';
  import { open } from '../commands/files';
  import { link } from '../state/link.svelte';
  import { attempt, notices } from '../state/notices.svelte';

  const NO_PATHS =
    'A browser does not tell where dropped files are. Use Open, or drop them on the desktop app.';

  /** How many nested elements the drag has entered and not left. */
  let depth = $state(0);
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

  function drop(event: DragEvent): void {
    depth = 0;
    if (!hasFiles(event)) return;
    event.preventDefault();
    if (dialogs.open.length > 0) return;
    const paths = link.connection!.pathsOf([...event.dataTransfer!.files]);
    if (paths.length > 0) void attempt(() => open({ paths }));
    else notices.fail(link.isDesktop ? 'What was dropped is not a file on this computer.' : NO_PATHS);
  }
</script>

<svelte:window
  ondragenter={(event) => hasFiles(event) && depth++}
  ondragleave={() => (depth = Math.max(0, depth - 1))}
  ondragover={(event) => hasFiles(event) && event.preventDefault()}
  ondrop={drop}
/>

{#if depth > 0 && link.isDesktop}
  <div><FolderOpen size={36} /> Drop frames, a video or a project to open it</div>
{/if}

<style>
  div {
    position: fixed;
    inset: 10px;
    z-index: 3;
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 12px;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: #0d0e11e6;
    font-size: 17px;
    pointer-events: none;
  }
</style>
