<script lang="ts">
  import { ChevronDown } from '../icons';
  import { keyCaption } from '../commands/chords';
  import { COMMANDS, perform, type CommandId } from '../commands/commands';
  import { getEditor } from '../state/editor.svelte';
  import { open } from '../state/files';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';
  import logo from '../../assets/icon.svg';

  const editor = getEditor();
  const GROUPS: CommandId[][] = [
    ['open-folder', 'open-files', 'open-range', 'open-project'],
    ['save', 'save-as'],
    ['import-masks', 'import-masks-folder', 'export'],
    ['close'],
  ];
  const MOST_RECENT = 5;

  let isOpen = $state(false);
  let opener: HTMLButtonElement;

  function choose(action: () => unknown): void {
    isOpen = false;
    void attempt(action);
  }

  function navigate(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const items = [...event.currentTarget.querySelectorAll('button')];
    const at = items.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) items.at(next)!.focus();
    else if (event.key === 'Escape') opener.focus();
    else return;
    event.preventDefault();
    isOpen = next !== undefined;
  }
</script>

{#snippet item(label: string, action: () => unknown, key?: string)}
  <button role="menuitem" tabindex="-1" onclick={() => choose(action)}>
    <span class="grow ellipsis">{label}</span>
    {#if key}<span class="note" aria-hidden="true">{keyCaption(key)}</span>{/if}
  </button>
{/snippet}

<div
  class="anchor"
  onfocusout={({ currentTarget, relatedTarget }) =>
    (isOpen &&= currentTarget.contains(relatedTarget as Node))}
>
  <button
    bind:this={opener}
    class="button quiet"
    aria-haspopup="menu"
    aria-expanded={isOpen}
    onclick={() => (isOpen = !isOpen)}
  >
    <img src={logo} alt="" width="26" height="26" /> File <ChevronDown size={14} />
  </button>
  {#if isOpen}
    <div
      role="menu"
      aria-label="File"
      tabindex="-1"
      onkeydown={navigate}
      {@attach (menu) => menu.querySelector('button')!.focus()}
    >
      {#each GROUPS as ids, index (index)}
        {#if index > 0}<hr />{/if}
        {#each ids as id (id)}
          {@render item(COMMANDS[id].label, () => perform(id, editor), COMMANDS[id].keys?.[0])}
        {/each}
      {/each}
      {#if link.state.recent.length > 0}
        <hr />
        <div role="group" aria-label="Recent projects">
          <p class="note" aria-hidden="true">Recent projects</p>
          {#each link.state.recent.slice(0, MOST_RECENT) as { name, path } (path)}
            {@render item(name, () => open({ paths: [path] }))}
          {/each}
        </div>
      {/if}
    </div>
  {/if}
</div>

<style>
  .anchor {
    position: relative;
    display: flex;
  }

  [role='menu'] {
    position: absolute;
    top: calc(100% + 4px);
    z-index: 2;
    width: 300px;
    padding: 5px;
    border-radius: 9px;
    background: var(--raised);
    box-shadow: var(--shadow);
  }

  [role='menu'] button,
  p {
    width: 100%;
    padding: 5px 10px;
  }

  hr {
    margin: 5px 0;
    border: 0;
    border-top: 1px solid var(--pressed);
  }
</style>
