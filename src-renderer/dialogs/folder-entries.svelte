<script lang="ts">
  import { File, Folder } from '../icons';
  import type { FolderListing } from '../engine';
  import { whole } from '../format';

  interface Props {
    entries: FolderListing['entries'];
    /** How many files can be selected. */
    files: 'none' | 'one' | 'several';
    selected: readonly string[];
    onselect: (paths: readonly string[]) => void;
    onvisit: (folder: string) => void;
    onchoose: () => void;
  }

  const { entries, files, selected, onselect, onvisit, onchoose }: Props = $props();
  /** A folder may hold a hundred thousand frames, so they are listed this many at a time. */
  const PAGE = 300;

  let listed = $state(PAGE);
  let focused = $state(0);
  let anchor: number | undefined;

  function click(event: MouseEvent, index: number): void {
    const { path, isFolder } = entries[index];
    // The second click of a double click would land in the folder that the first one opened.
    if (event.detail > 1) return selected.includes(path) ? onchoose() : undefined;
    if (isFolder) return onvisit(path);
    if (files === 'several' && event.shiftKey && anchor !== undefined) {
      return onselect(
        entries.slice(Math.min(anchor, index), Math.max(anchor, index) + 1).map((entry) => entry.path),
      );
    }
    anchor = index;
    if (files !== 'several' || !(event.ctrlKey || event.metaKey)) return onselect([path]);
    onselect(selected.includes(path) ? selected.filter((other) => other !== path) : [...selected, path]);
  }

  function arrow(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const { nextElementSibling: ArrowDown, previousElementSibling: ArrowUp } = event.currentTarget;
    const next = { ArrowDown, ArrowUp }[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  }
</script>

<div role="group" aria-label="Folder contents">
  {#each entries.slice(0, listed) as { name, path, isFolder }, index (path)}
    <button
      type="button"
      tabindex={index === focused ? 0 : -1}
      disabled={!isFolder && files === 'none'}
      aria-pressed={isFolder ? undefined : selected.includes(path)}
      onclick={(event) => click(event, index)}
      onfocus={() => (focused = index)}
      onkeydown={arrow}
    >
      {#if isFolder}<Folder size={15} color="var(--accent)" />{:else}<File size={15} />{/if}
      <span class="ellipsis">{name}</span>
    </button>
  {:else}
    <p class="note">Nothing suitable in this folder.</p>
  {/each}
  {#if entries.length > listed}
    <button type="button" class="note" onclick={() => (listed *= 4)}>
      Show more ({whole(entries.length - listed)} left)
    </button>
  {/if}
</div>

<style>
  div {
    padding: 4px;
    overflow-y: auto;
    border-radius: 8px;
    background: var(--stage);
  }

  button,
  p {
    display: flex;
    width: 100%;
    padding: 4px 8px;
  }
</style>
