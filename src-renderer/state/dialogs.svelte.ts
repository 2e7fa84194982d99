import type { Component } from 'svelte';

/** What a dialog is given to end itself with: its answer, or null if it was dismissed. */
export interface Answering<Answer> {
  readonly answer: (answer: Answer | null) => void;
}

interface OpenDialog {
  readonly component: Component<Record<string, unknown>>;
  readonly props: Record<string, unknown>;
}

/** The open dialogs, the topmost last. */
class Dialogs {
  open = $state.raw<readonly OpenDialog[]>([]);

  show<Props extends Answering<never>>(
    component: Component<Props>,
    props: Omit<Props, 'answer'>,
  ): Promise<Parameters<Props['answer']>[0]> {
    return new Promise((resolve) => {
      const answer: Props['answer'] = (value) => {
        this.open = this.open.filter((other) => other !== dialog);
        resolve(value);
      };
      const dialog = { component, props: { ...props, answer } } as unknown as OpenDialog;
      this.open = [...this.open, dialog];
    });
  }
}

export const dialogs = new Dialogs();
