import type { MenuGroup } from '../controls/menu.svelte';
import type { Editor } from '../state/editor.svelte';
import { COMMANDS, isEnabled, labelOf, perform, type CommandId } from './commands';

export const OBJECT_MENU: readonly (readonly CommandId[])[] = [
  ['start-here', 'end-here'],
  ['select-range', 'absent-here', 'lock', 'lock-all'],
  ['merge', 'split', 'swap-ids'],
  ['set-parent', 'cut-parent'],
  ['solo', 'make-key', 'hand-edit', 'clear-object'],
];

export function menuOf(groups: readonly (readonly CommandId[])[], editor: Editor): MenuGroup[] {
  return groups.map((ids) => ({
    items: ids.map((id) => ({
      label: labelOf(id, editor),
      key: COMMANDS[id].keys?.[0],
      disabled: !isEnabled(id, editor),
      action: () => perform(id, editor),
    })),
  }));
}
