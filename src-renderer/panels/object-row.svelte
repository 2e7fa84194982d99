<script lang="ts">
  import { Eye, EyeOff, Focus, Pencil, Trash2 } from '../icons';
  import { COMMANDS } from '../commands/commands';
  import type { ObjectChange, ProjectObject } from '../engine';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { attempt, notices } from '../state/notices.svelte';

  const { object }: { object: ProjectObject } = $props();
  const { tools, display, input: queue } = getEditor();
  const { id, name, color, hidden } = $derived(object);
  const isChosen = $derived(tools.object?.id === id);
  const isSolo = $derived(isChosen && display.solo);
  let isRenaming = $state(false);

  const update = (change: ObjectChange): Promise<void> =>
    attempt(() => link.session.updateObject(id, change));

  function finishRenaming(text: string): void {
    if (isRenaming && text.trim() && text.trim() !== name) void update({ name: text.trim() });
    isRenaming = false;
  }

  const remove = (): Promise<void> =>
    attempt(async () => {
      const deleted = name;
      await queue.hold(() => link.session.deleteObject(id));
      notices.tell(`Deleted ${deleted} and its marks. Undo brings them back.`);
    });
</script>

<div class="row" class:chosen={isChosen}>
  <input
    type="color"
    aria-label="Colour of {name}"
    data-tip="Change the colour"
    value={color}
    onchange={({ currentTarget }) => update({ color: currentTarget.value })}
  />
  {#if isRenaming}
    <input
      class="field grow"
      type="text"
      aria-label="Name"
      maxlength="200"
      value={name}
      onblur={({ currentTarget }) => finishRenaming(currentTarget.value)}
      onkeydown={({ key, currentTarget, isComposing }) => {
        if (!isComposing && (key === 'Enter' || key === 'Escape'))
          finishRenaming(key === 'Enter' ? currentTarget.value : '');
      }}
      {@attach (input) => (input.focus(), input.select())}
    />
  {:else}
    <button
      class="grow name"
      class:muted={hidden}
      aria-current={isChosen}
      aria-label={name}
      onclick={() => tools.choose(id)}
      ondblclick={() => (isRenaming = true)}
    >
      <span class="note numeric">{id}</span><span class="ellipsis">{name}</span>
      {#if object.class}<span class="note ellipsis class">{object.class}</span>{/if}
    </button>
  {/if}
  <button
    class="icon-button extra"
    aria-label="Rename {name}"
    data-tip="Rename"
    onclick={() => (isRenaming = true)}
  >
    <Pencil size={14} />
  </button>
  <button class="icon-button extra" aria-label="Delete {name}" data-tip="Delete" onclick={remove}>
    <Trash2 size={14} />
  </button>
  <button
    class="icon-button extra"
    aria-label="Solo {name}"
    aria-pressed={isSolo}
    data-tip="Solo: show this object alone"
    data-keys={COMMANDS.solo.keys?.[0]}
    onclick={() => ((display.solo = !isSolo), tools.choose(id))}
  >
    <Focus size={14} />
  </button>
  <button
    class="icon-button"
    aria-label="{hidden ? 'Show' : 'Hide'} {name}"
    data-tip={hidden ? 'Show' : 'Hide. It is still tracked and exported.'}
    onclick={() => update({ hidden: !hidden })}
  >
    {#if hidden}<EyeOff size={15} />{:else}<Eye size={15} />{/if}
  </button>
</div>

<style>
  div {
    gap: 0;
    height: 100%;
    padding: 0 3px 0 2px;
    border-radius: var(--radius);
  }

  div:hover {
    background: var(--raised);
  }

  div.chosen {
    background: var(--accent-soft);
  }

  .name {
    height: 100%;
    padding-left: 4px;
  }

  .class {
    flex: 0 100 auto;
  }

  /* The field below the list has it. */
  .chosen .class {
    display: none;
  }

  .name:hover:enabled {
    background: none;
  }

  .field,
  .icon-button {
    height: 26px;
  }

  .icon-button {
    width: 24px;
  }

  div:not(:hover, :focus-within, .chosen) .extra {
    width: 0;
    overflow: hidden;
  }
</style>
