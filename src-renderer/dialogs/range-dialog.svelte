<script lang="ts">
  import type { OpenTarget, Purpose } from '../engine';
  import { counted } from '../format';
  import type { Answering } from '../state/dialogs.svelte';
  import { choosePaths } from '../commands/files';
  import { attempt } from '../state/notices.svelte';
  import Dialog from './dialog.svelte';

  const { answer }: Answering<OpenTarget> = $props();

  let paths = $state.raw<readonly string[]>([]);
  let first = $state<number | null>(0);
  let last = $state<number | null>(null);

  const browse = (purpose: Purpose): Promise<void> =>
    attempt(async () => {
      const chosen = await choosePaths(purpose);
      if (chosen.length > 0) paths = chosen;
    });
</script>

<Dialog
  title="Open part of a clip"
  width={540}
  onsubmit={() => answer({ paths, range: { first: first ?? 0, ...(last !== null && { last }) } })}
  oncancel={() => answer(null)}
>
  <div class="row">
    <input
      class="field grow"
      type="text"
      aria-label="Source"
      placeholder="A video, a stack or a folder"
      required
      data-first
      value={paths.length > 1 ? counted(paths.length, 'file') : (paths[0] ?? '')}
      oninput={({ currentTarget }) => (paths = [currentTarget.value])}
    />
    <button type="button" class="button" onclick={() => browse('open-files')}>File…</button>
    <button type="button" class="button" onclick={() => browse('open-folder')}>Folder…</button>
  </div>
  <div class="row">
    <label class="row">
      First frame <input class="field" type="number" min="0" placeholder="0" bind:value={first} />
    </label>
    <label class="row">
      Last frame <input
        class="field"
        type="number"
        min={first ?? 0}
        placeholder="The end"
        bind:value={last}
      />
    </label>
  </div>
  <p class="note">
    Frames count from 0, and both ends are included. Exported files keep the source's frame names.
  </p>
  {#snippet buttons()}
    <button type="button" class="button" onclick={() => answer(null)}>Cancel</button>
    <button class="button primary">Open</button>
  {/snippet}
</Dialog>

<style>
  label {
    margin-right: 12px;
  }

  label input {
    width: 90px;
  }
</style>
