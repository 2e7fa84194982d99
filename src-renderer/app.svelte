<script lang="ts">
  import { connect } from '../src-main/hosts/client';
  import { perform } from './commands/commands';
  import { listenToKeys } from './commands/keyboard';
  import Tooltip from './controls/tooltip.svelte';
  import OpeningDialog from './dialogs/opening-dialog.svelte';
  import { messageOf } from './format';
  import Disconnected from './shell/disconnected.svelte';
  import DropZone from './shell/drop-zone.svelte';
  import Notices from './shell/notices.svelte';
  import Welcome from './shell/welcome.svelte';
  import Workspace from './shell/workspace.svelte';
  import { dialogs } from './state/dialogs.svelte';
  import { open } from './commands/files';
  import { link } from './state/link.svelte';
  import { attempt, notices } from './state/notices.svelte';

  let workspace = $state<Workspace>();
  let fault = $state<string | null>(null);
  const { clip, project, opening } = $derived(link.state);

  connect({
    state: (state) => link.update(state),
    command: (id) => dialogs.open.length === 0 && perform(id, workspace?.editor ?? null),
    openRequested: (target) => attempt(() => open(target)),
    problem: (message) => notices.fail(message),
    disconnected: () => (fault = 'Check that it is still running, then reload this page. '),
  }).then(
    (connection) => (link.connection = connection),
    (error) => (fault = messageOf(error)),
  );

  $effect(() => (link.connection ? listenToKeys(() => workspace?.editor ?? null) : undefined));
  $effect(() => {
    if (link.connection?.host !== 'browser') return;
    document.title = clip ? `${project?.dirty ? '• ' : ''}${clip.name} – Eigenmask` : 'Eigenmask';
  });

  /** The desktop app asks in a window of its own. */
  function guardUnsavedWork(event: BeforeUnloadEvent): void {
    if (project?.dirty && !link.isDesktop && !fault) event.preventDefault();
  }
</script>

<svelte:window onbeforeunload={guardUnsavedWork} />

{#if link.connection}
  {#if clip}
    {#key clip.key}<Workspace bind:this={workspace} {clip} />{/key}
  {:else}
    <Welcome />
    <Notices />
  {/if}
  {#each dialogs.open as each (each)}<each.component {...each.props} />{/each}
  {#if opening}<OpeningDialog name={opening} />{/if}
  <DropZone />
{/if}
{#if fault}<Disconnected text={fault} />{/if}
<Tooltip />
