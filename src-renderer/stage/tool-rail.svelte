<script lang="ts">
  import { Brush, Eraser, Hand, Keyboard, Lasso, MousePointerClick, PencilLine, Pentagon } from '../icons';
  import CommandButton from '../controls/command-button.svelte';
  import { getEditor } from '../state/editor.svelte';

  const { tools } = getEditor();
  const TOOLS = [
    ['select', MousePointerClick],
    ['brush', Brush],
    ['eraser', Eraser],
    ['lasso', Lasso],
    ['polygon', Pentagon],
    ['pan', Hand],
  ] as const;
</script>

<div role="group" aria-label="Tools">
  {#each TOOLS as [id, icon] (id)}
    <CommandButton {id} {icon} size={19} pressed={tools.tool === id && !tools.picking} />
  {/each}
  <hr />
  <CommandButton
    id="hand-edit"
    icon={PencilLine}
    size={19}
    tip="Edit by hand: change exactly the pixels that you paint"
  />
  <span class="grow"></span>
  <CommandButton id="shortcuts" icon={Keyboard} size={19} />
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    gap: 4px;
    padding: 6px;
    border-right: 1px solid var(--line);
  }

  hr {
    margin: 2px 4px;
    border: 0;
    border-top: 1px solid var(--pressed);
  }

  div :global(button) {
    width: 36px;
    height: 36px;
  }

  @media (max-height: 680px) {
    div {
      gap: 2px;
    }

    div :global(button) {
      height: 32px;
    }
  }
</style>
