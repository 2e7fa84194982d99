import { dialogs } from '../state/dialogs.svelte';
import QuestionDialog from './question-dialog.svelte';

/** Answers with one of the keys of `choices`, or with null for Cancel. */
export function ask<Choice extends string>(question: {
  title: string;
  text: string;
  choices: Record<Choice, string>;
}): Promise<Choice | null> {
  return dialogs.show(QuestionDialog, question) as Promise<Choice | null>;
}

export const confirmReplace = async (title: string, text: string): Promise<boolean> =>
  (await ask({ title, text, choices: { replace: 'Replace' } })) !== null;
