<script lang="ts" module>
  /** The last export's folder, which is offered again only for the same clip. */
  let earlier: { key: string; folder: string } | undefined;
</script>

<script lang="ts">
  import { CircleCheck, FolderOpen } from '../icons';
  import Message from '../controls/message.svelte';
  import type { ClipInfo } from '../engine';
  import { counted, messageOf, percent } from '../format';
  import type { Answering } from '../state/dialogs.svelte';
  import { choosePaths } from '../commands/files';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';
  import Dialog from './dialog.svelte';
  import PresetList from './preset-list.svelte';
  import { confirmReplace } from './questions';

  const { clip, answer }: Answering<void> & { clip: ClipInfo } = $props();
  const { exporting, settings } = $derived(link.state);

  const { exportFormats, lastFormats } = link.state;
  // What suited a few objects would be a file for each of a culture's, on every frame.
  const isSuited = !link.state.lineage || lastFormats.includes('tracks');
  const last = exportFormats.filter(({ id }) => isSuited && lastFormats.includes(id));
  let formats = $state(
    (last.length > 0 ? last : exportFormats.filter(({ isDefault }) => isDefault)).map(({ id }) => id),
  );
  let folder = $derived(earlier?.key === clip.key ? earlier.folder : clip.exportFolder);
  let phase = $state<'choosing' | 'working' | 'done'>('choosing');
  let error = $state<string | null>(null);

  async function start(overwrite = false): Promise<void> {
    earlier = { key: clip.key, folder };
    [phase, error] = ['working', null];
    try {
      const outcome = await link.session.export({
        folder: folder.trim(),
        formats: [...formats],
        overwrite,
      });
      phase = outcome.status === 'done' ? 'done' : 'choosing';
      if (
        outcome.status === 'exists' &&
        (await confirmReplace('Replace the earlier export?', outcome.message))
      ) {
        await start(true);
      }
    } catch (cause) {
      [phase, error] = ['choosing', messageOf(cause)];
    }
  }

  const browse = (): Promise<void> =>
    attempt(async () => (folder = (await choosePaths('export-folder', folder))[0] ?? folder));
  const cancel = (): unknown => (phase === 'working' ? attempt(() => link.session.cancelExport()) : answer());
</script>

{#if phase === 'done'}
  <Dialog title="Export" onsubmit={() => answer()} oncancel={cancel}>
    <p class="row" role="status"><CircleCheck size={18} color="var(--good)" /> Export finished</p>
    <p class="muted message">{counted(clip.stems.length, 'frame')} written to {folder}</p>
    {#snippet buttons()}
      {#if link.isDesktop}
        <button type="button" class="button" onclick={() => attempt(() => link.session.showExport())}>
          <FolderOpen size={15} /> Show the folder
        </button>
      {/if}
      <button class="button primary">Done</button>
    {/snippet}
  </Dialog>
{:else}
  <Dialog title="Export" width={900} onsubmit={start} oncancel={cancel}>
    <fieldset disabled={phase === 'working'}>
      <div class="row">
        <label class="row grow">
          <span class="name">Folder</span>
          <input class="field grow" type="text" required spellcheck="false" bind:value={folder} />
        </label>
        <button type="button" class="button" onclick={browse}>Browse…</button>
      </div>
      {#if error}<Message kind="error" text={error} />{/if}
      <PresetList bind:chosen={formats} />
    </fieldset>
    {#snippet buttons()}
      {#if exporting}
        <span class="note numeric">
          {exporting.stage === 'segmenting' ? 'Finishing the result' : 'Writing'}
          {percent(exporting.fraction)}
        </span>
        <progress class="grow" aria-label="Export" value={exporting.fraction}></progress>
      {:else}
        <span class="grow note">
          {counted(clip.stems.length, 'frame')} of {clip.width} × {clip.height}, threshold {settings.threshold},
          {percent(settings.level)} intervals
        </span>
      {/if}
      <button type="button" class="button" onclick={cancel}>Cancel</button>
      <button class="button primary" disabled={phase === 'working' || formats.length === 0}>Export</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  fieldset {
    display: grid;
    gap: 10px;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }

  .name {
    width: 84px;
  }

  fieldset:disabled {
    opacity: 1;
  }
</style>
