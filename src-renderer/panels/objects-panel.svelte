<script lang="ts">
  import { Import, Plus } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import LongList from '../controls/long-list.svelte';
  import { counted } from '../format';
  import { getEditor } from '../state/editor.svelte';
  import { link } from '../state/link.svelte';
  import { attempt } from '../state/notices.svelte';
  import ObjectRow from './object-row.svelte';

  const { tools } = getEditor();
  const { objects } = $derived(link.state);
  const classes = $derived([...new Set(objects.flatMap((object) => object.class ?? []))].sort());
  const listId = $props.id();
  /** With more objects than this, there is a field to find one. */
  const FEW = 6;
  let windowHeight = $state(0);

  /** It remembers its object, since a click may choose another before the field is left. */
  let typed: { id: number; text: string } | null = null;

  function saveClass(): void {
    if (!typed) return;
    const { id, text } = typed;
    typed = null;
    void attempt(() => link.session.updateObject(id, { class: text.trim() || null }));
  }

  function find({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    if (key !== 'Enter' && key !== 'Escape') return;
    if (key === 'Enter' && tools.listed.length > 0) tools.choose(tools.listed[0].id);
    if (key === 'Escape') tools.query = '';
    currentTarget.blur();
  }
</script>

<svelte:window bind:innerHeight={windowHeight} />

{#if objects.length > FEW || tools.query}
  <input
    class="field"
    type="text"
    aria-label="Find an object"
    placeholder="Find among {counted(objects.length, 'object')}"
    bind:value={tools.query}
    onkeydown={find}
  />
{/if}
<div class="list">
  <LongList
    label="Objects"
    items={tools.listed}
    keyOf={({ id }) => id}
    current={tools.listed.findIndex(({ id }) => id === tools.object?.id)}
    rowHeight={28}
    mostRows={Math.max(3, Math.floor(windowHeight / 170)) + 0.5}
  >
    {#snippet row(object)}<ObjectRow {object} />{/snippet}
  </LongList>
</div>
{#if tools.query && tools.listed.length === 0}<p class="note">No number, name or class matches.</p>{/if}
{#if tools.object}
  {@const { id, name } = tools.object}
  <label
    class="row muted"
    data-tip="What kind of thing it is, for annotation formats. Without one, its name serves."
  >
    Class
    <input
      class="field grow"
      type="text"
      aria-label="Class of {name}"
      placeholder="Same as the name"
      maxlength="200"
      list={listId}
      value={tools.object.class ?? ''}
      oninput={({ currentTarget }) => (typed = { id, text: currentTarget.value })}
      onchange={saveClass}
      onblur={saveClass}
      onkeydown={({ key, currentTarget, isComposing }) =>
        key === 'Enter' && !isComposing && currentTarget.blur()}
    />
  </label>
  <datalist id={listId}>
    {#each classes as value (value)}<option {value}></option>{/each}
  </datalist>
{/if}
<div class="row buttons">
  <CommandButton id="add-object" icon={Plus} size={14} look="plain" />
  <CommandButton
    id="import-masks"
    icon={Import}
    size={14}
    look="plain"
    label="Import masks"
    tip="Use mask images as key frames"
  />
</div>

<style>
  .list {
    margin: 0 -6px;
  }

  .field {
    height: 26px;
    color: var(--text);
  }

  .buttons :global(button) {
    flex: auto;
    padding: 0 8px;
  }
</style>
