import type { App } from './app';

/** Makes Electron's native dialogs answer at once: file dialogs with `paths`, questions with `button`. */
export function answerDialogs({ electron }: App, answers: { paths?: string[]; button?: string }) {
  return electron!.evaluate(({ dialog }, { paths = [], button = '' }) => {
    const canceled = paths.length === 0;
    const questions: string[] = Reflect.get(dialog, 'questions') ?? [];
    Object.assign(dialog, {
      questions,
      showOpenDialog: async () => ({ canceled, filePaths: paths }),
      showSaveDialog: async () => ({ canceled, filePath: paths[0] }),
      async showMessageBox(
        _window: unknown,
        { message, buttons = [], cancelId }: Electron.MessageBoxOptions,
      ) {
        questions.push(message);
        return { response: buttons.includes(button) ? buttons.indexOf(button) : cancelId };
      },
    });
  }, answers);
}

/** What `answerDialogs` has been asked so far. */
export function questionsAsked({ electron }: App): Promise<string[]> {
  return electron!.evaluate(({ dialog }) => Reflect.get(dialog, 'questions'));
}

/** Clicks the native menu's item for a `MenuCommand`, or for a recent project's path. */
export function chooseMenu({ electron }: App, id: string) {
  return electron!.evaluate(({ Menu }, id) => Menu.getApplicationMenu()!.getMenuItemById(id)!.click(), id);
}
