<!-- The commands on the chosen object's lane. -->
<script lang="ts">
  import { ArrowRightFromLine, ArrowRightToLine, CircleSlash, Lock } from '../icons';
  import { menuOf, OBJECT_MENU } from '../commands/menu-items';
  import CommandButton from '../controls/command-button.svelte';
  import MenuButton from '../controls/menu-button.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { spanInWords } from '../state/lanes';

  const editor = getEditor();
  const { tools, playhead } = editor;
  const name = $derived(tools.object?.name ?? 'The object');
  const frames = $derived(spanInWords(playhead.frames));
  const BUTTONS = $derived([
    ['start-here', ArrowRightFromLine, 'Start here', `${name} does not exist before this frame`],
    ['end-here', ArrowRightToLine, 'End here', `${name} does not exist after this frame`],
    ['absent-here', CircleSlash, 'Absent', `${name} is hidden or out of view on ${frames}`],
    ['lock', Lock, 'Lock', `Make the result of ${name} final on ${frames}`],
  ] as const);
</script>

<div class="row" role="group" aria-label="Track">
  <MenuButton label="Object" groups={menuOf(OBJECT_MENU, editor)}>
    <span class="dot" style:background={tools.object?.color}></span>
  </MenuButton>
  {#each BUTTONS as [id, icon, text, tip] (id)}
    <CommandButton {id} {icon} {text} {tip} size={15} look="quiet" />
  {/each}
</div>

<style>
  div {
    gap: 2px;
  }
</style>
