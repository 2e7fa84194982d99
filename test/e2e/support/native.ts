import type { App } from './app';

/** Makes Electron's native dialogs answer at once: file dialogs with `paths`, questions with `button`. */
export function answerDialogs({ electron }: App, answers: { paths?: string[]; button?: string }) {
  return electron.evaluate(({ dialog }, { paths = [], button }) => {
    const canceled = paths.length === 0;
    globalThis.questions ??= [];
    dialog.showOpenDialog = async () => ({ canceled, filePaths: paths });
    dialog.showSaveDialog = async () => ({ canceled, filePath: paths[0] });
    dialog.showMessageBox = async (_window, { message, buttons, cancelId }) => {
      globalThis.questions.push(message);
      return { response: buttons.includes(button) ? buttons.indexOf(button) : cancelId };
    };
  }, answers);
}

/** What `answerDialogs` has been asked so far. */
export const questionsAsked = ({ electron }: App) => electron.evaluate(() => globalThis.questions);

/** Clicks the native menu's item for a `MenuCommand`, or for a recent project's path. */
export function chooseMenu({ electron }: App, id: string) {
  return electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);
}
