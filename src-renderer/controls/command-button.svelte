<!-- A button for a command: an icon alone, or with a `look` also a text. Its tooltip tells the key. -->
<script lang="ts">
  import type { Icon as IconType } from '../icons';
  import { COMMANDS, isEnabled, isOn, labelOf, perform, type CommandId } from '../commands/commands';
  import { getEditor } from '../state/editor.svelte';

  interface Props {
    id: CommandId;
    icon?: IconType;
    size?: number;
    look?: 'plain' | 'quiet' | 'primary';
    label?: string;
    text?: string;
    tip?: string;
    pressed?: boolean;
  }

  const {
    id,
    icon: Icon,
    size = 16,
    look,
    label = COMMANDS[id].label,
    text = label,
    tip = label,
    pressed,
  }: Props = $props();
  const editor = getEditor();
</script>

<button
  class={look ? ['button', look] : 'icon-button'}
  aria-label={label}
  aria-pressed={pressed ?? isOn(id, editor)}
  data-tip={isOn(id, editor) ? labelOf(id, editor) : tip}
  data-keys={COMMANDS[id].keys?.[0]}
  disabled={!isEnabled(id, editor)}
  onclick={() => perform(id, editor)}
>
  {#if Icon}<Icon {size} />{/if}
  {#if look}{text}{/if}
</button>
