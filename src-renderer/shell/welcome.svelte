<script lang="ts">
  import { CirclePlay, FileBox, Film, FolderOpen, Scissors } from '../icons';
  import { perform } from '../commands/commands';
  import { open } from '../commands/files';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';
  import logo from '../../assets/icon.svg';
  import Recoveries from './recoveries.svelte';
  import Steps from './steps.svelte';

  const { examples, recent, recoveries, version } = $derived(link.state);
  const OPENERS = [
    { id: 'open-folder', label: 'Open a folder of frames', icon: FolderOpen },
    { id: 'open-files', label: 'Open a video or images', icon: Film },
    { id: 'open-range', label: 'Open part of a clip', icon: Scissors },
    { id: 'open-project', label: 'Open a project', icon: FileBox },
  ] as const;
  const MOST_RECENT = 5;
</script>

<main>
  <div class="page">
    <header class="row">
      <img src={logo} alt="" width="56" height="56" />
      <div class="grow">
        <h1>Eigenmask</h1>
        <p class="muted">Click on an object. Get its mask for every frame, and how sure it is.</p>
      </div>
      <span class="note">Version {version}</span>
    </header>
    <Recoveries {recoveries} />
    <Steps />
    <div class="columns">
      <section class="openers">
        <h2>Your footage</h2>
        {#each OPENERS as { id, label, icon: Icon }, index (id)}
          <button class="button" class:primary={index === 0} onclick={() => perform(id, null)}>
            <Icon size={17} />
            {label}
          </button>
        {/each}
        {#if link.isDesktop}<p class="note">Or drop it anywhere on this window.</p>{/if}
      </section>
      <section>
        <h2>Try an example</h2>
        {#each examples as { id, label, description } (id)}
          <button class="entry" onclick={() => attempt(() => open({ example: id }))}>
            <CirclePlay size={18} color="var(--accent)" />
            <span class="grow"><b>{label}</b> <span class="note">{description}</span></span>
          </button>
        {/each}
      </section>
      <section>
        <div class="row">
          <h2 class="grow">Recent projects</h2>
          {#if recent.length > 0}
            <button
              class="note clear"
              aria-label="Clear recent projects"
              onclick={() => attempt(() => link.session.clearRecent())}
            >
              Clear
            </button>
          {/if}
        </div>
        {#each recent.slice(0, MOST_RECENT) as { name, path } (path)}
          <button class="entry" data-tip={path} onclick={() => attempt(() => open({ paths: [path] }))}>
            <FileBox size={18} color="var(--muted)" />
            <span class="grow"><b class="ellipsis">{name}</b> <span class="note ellipsis">{path}</span></span>
          </button>
        {:else}
          <p class="note">Projects that you save will be listed here.</p>
        {/each}
      </section>
    </div>
  </div>
</main>

<style>
  main {
    display: grid;
    height: 100%;
    padding: 28px;
    overflow-y: auto;
  }

  .page {
    display: grid;
    gap: 28px;
    width: min(100%, 940px);
    margin: auto;
  }

  header {
    gap: 16px;
  }

  h1 {
    font-size: 24px;
    font-weight: 650;
    letter-spacing: -0.02em;
    line-height: 1.2;
  }

  h2 {
    font-size: 13px;
    font-weight: 600;
  }

  .columns {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 24px;
  }

  section {
    display: flex;
    flex-direction: column;
    gap: 8px;
  }

  .openers button {
    justify-content: start;
    gap: 10px;
    height: 38px;
  }

  .entry {
    align-items: start;
    gap: 10px;
    margin: 0 -8px;
    padding: 6px 8px;
  }

  .entry b,
  .entry .note {
    display: block;
  }

  b {
    font-weight: 500;
  }

  .clear {
    padding: 0 6px;
  }
</style>
