import type { Editor } from '../state/editor.svelte';

export type Command = {
  readonly label: string;
  /** As `chordOf` writes them. The first is the one that is shown. */
  readonly keys?: readonly string[];
  /** Whether holding the key down repeats it. */
  readonly repeats?: boolean;
} & (
  | { readonly runAnywhere: () => unknown }
  | {
      readonly run: (editor: Editor) => unknown;
      readonly when?: (editor: Editor) => unknown;
      /** For one that switches something on and off: whether it is on, and its label then. */
      readonly toggle?: { readonly isOn: (editor: Editor) => boolean; readonly label: string };
    }
);
