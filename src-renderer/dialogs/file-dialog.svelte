<!-- For the browser, whose own dialogs neither see the session's machine nor tell paths. -->
<script lang="ts">
  import { ArrowUp } from '../icons';
  import { onMount } from 'svelte';
  import Message from '../controls/message.svelte';
  import type { FolderListing, Purpose } from '../engine';
  import { baseName, counted, messageOf } from '../format';
  import type { Answering } from '../state/dialogs.svelte';
  import { link } from '../state/link.svelte';
  import Dialog from './dialog.svelte';
  import FolderEntries from './folder-entries.svelte';

  const { purpose, start, answer }: Answering<string[]> & { purpose: Purpose; start?: string } = $props();

  const TITLES: Record<Purpose, string> = {
    'open-folder': 'Choose a folder of frames',
    'open-files': 'Choose a video, a stack or images',
    'open-project': 'Choose a project',
    'save-project': 'Save the project',
    'masks-folder': 'Choose a folder of masks',
    'masks-files': 'Choose masks',
    'export-folder': 'Choose where to export',
  };

  let listing = $state.raw<FolderListing | null>(null);
  let path = $state('');
  let selected = $state.raw<readonly string[]>([]);
  let error = $state<string | null>(null);
  let latestVisit = 0;
  const wantsFolder = $derived(purpose.endsWith('-folder'));
  const fileCount = $derived(listing?.entries.filter(({ isFolder }) => !isFolder).length ?? 0);

  async function visit(folder: string | null): Promise<void> {
    const [ticket, before] = [++latestVisit, path];
    try {
      const found = await link.session.listFolder(folder, purpose);
      if (ticket !== latestVisit) return;
      [listing, selected, error] = [found, [], null];
      const inside = found.path.endsWith(found.separator) ? found.path : found.path + found.separator;
      const name = purpose === 'save-project' ? baseName(path === folder ? (start ?? '') : path) : '';
      // What was typed meanwhile stays.
      if (path === before) path = wantsFolder ? found.path : inside + name;
    } catch (cause) {
      if (!listing && folder !== null) return visit(null);
      error = messageOf(cause);
    }
  }

  onMount(() => {
    path = start ?? '';
    void visit(start ?? null);
  });

  function select(paths: readonly string[]): void {
    selected = paths;
    path = paths.length === 1 ? paths[0] : (listing?.path ?? '');
  }

  const choose = (): void => answer(selected.length > 1 ? [...selected] : [path.trim()]);

  /** Enter goes into a typed folder, and otherwise chooses what is typed. */
  async function enter(): Promise<void> {
    const trimmed = (text = ''): string => text.trim().replace(/[\\/]+$/, '');
    const found = await link.session.listFolder(path.trim(), purpose).catch(() => null);
    const isFolder = found !== null && trimmed(found.path) === trimmed(path);
    if (isFolder && found.path !== listing?.path) await visit(path);
    else if (canChoose) choose();
  }

  const canChoose = $derived(path.trim() !== '' && (wantsFolder || !/[\\/]$/.test(path)));
</script>

<Dialog title={TITLES[purpose]} width={720} onsubmit={enter} oncancel={() => answer(null)}>
  <div class="row">
    <button
      type="button"
      class="icon-button"
      aria-label="Up one folder"
      disabled={!listing?.parent}
      onclick={() => visit(listing!.parent)}
    >
      <ArrowUp size={16} />
    </button>
    <input
      class="field grow"
      type="text"
      aria-label="Path"
      spellcheck="false"
      readonly={!listing && !error}
      data-first
      bind:value={path}
      oninput={() => (selected = [])}
    />
    <button hidden aria-label="Go"></button>
  </div>
  <div class="browser">
    <nav aria-label="Places">
      {#each listing?.places ?? [] as place, index (index)}
        <button type="button" onclick={() => visit(place.path)}>
          <span class="ellipsis">{place.name}</span>
        </button>
      {/each}
    </nav>
    {#key listing}
      <FolderEntries
        entries={listing?.entries ?? []}
        files={wantsFolder ? 'none' : purpose.endsWith('-files') ? 'several' : 'one'}
        {selected}
        onselect={select}
        onvisit={visit}
        onchoose={choose}
      />
    {/key}
  </div>
  {#if error}<Message kind="error" text={error} />{/if}
  {#snippet buttons()}
    <span class="grow note">
      {#if selected.length > 1}{counted(selected.length, 'file')} selected
      {:else if purpose.endsWith('-files')}Shift or Ctrl selects several
      {:else if wantsFolder && fileCount > 0}{counted(fileCount, 'file')} here{/if}
    </span>
    <button type="button" class="button" onclick={() => answer(null)}>Cancel</button>
    <button type="button" class="button primary" disabled={!canChoose} onclick={choose}>Choose</button>
  {/snippet}
</Dialog>

<style>
  .browser {
    display: grid;
    grid-template: minmax(0, 1fr) / 140px minmax(0, 1fr);
    gap: 10px;
    height: 340px;
  }

  nav {
    overflow-y: auto;
  }

  nav button {
    width: 100%;
    padding: 5px 8px;
  }

  [hidden] {
    display: none;
  }
</style>
