import { dialog, type BrowserWindow } from 'electron';
import { existsSync } from 'node:fs';
import { describeError } from '../../describe';
import { isProjectPath, withProjectExtension } from '../../project/extension';
import type { Purpose } from '../../session/contract';
import { CHOOSERS } from '../../session/purposes';
import type { Session } from '../../session/session';

/** Answers with the index of the button pressed. The last one cancels. */
async function ask(
  window: BrowserWindow,
  message: string,
  detail: string,
  buttons: string[],
): Promise<number> {
  const options = { message, detail, buttons, defaultId: 0, cancelId: buttons.length - 1, noLink: true };
  return (await dialog.showMessageBox(window, { type: 'warning', ...options })).response;
}

export async function pickPaths(
  window: BrowserWindow,
  session: Session,
  purpose: Purpose,
): Promise<string[]> {
  const { title, takes, extensions } = CHOOSERS[purpose];
  const filters = [
    // GTK's filters mind the case, and cameras write capitals.
    {
      name: 'Supported files',
      extensions: extensions.flatMap((extension) => [extension, extension.toUpperCase()]),
    },
    { name: 'All files', extensions: ['*'] },
  ];
  if (takes === 'new-file') {
    const defaultPath = session.state.project?.suggestedPath;
    const properties = ['showOverwriteConfirmation' as const, 'createDirectory' as const];
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      filters,
      defaultPath,
      properties,
    });
    if (canceled || !filePath) return [];
    const path = withProjectExtension(filePath);
    // The dialog asked only about the name as it was typed.
    const unasked = !isProjectPath(filePath) && existsSync(path);
    return unasked && (await ask(window, 'Replace this project?', path, ['Replace', 'Cancel'])) !== 0
      ? []
      : [path];
  }
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: session.startFolder,
    ...(takes === 'folder'
      ? { properties: ['openDirectory', 'createDirectory'] }
      : { filters, properties: takes === 'files' ? ['openFile', 'multiSelections'] : ['openFile'] }),
  });
  return filePaths;
}

async function save(window: BrowserWindow, session: Session): Promise<boolean> {
  try {
    if ((await session.calls.save()) === 'saved') return true;
    const [path] = await pickPaths(window, session, 'save-project');
    return path !== undefined && (await session.calls.saveAs(path, { overwrite: true })) === 'saved';
  } catch (error) {
    await ask(window, 'The project was not saved.', describeError(error), ['OK']);
    return false;
  }
}

/** Whether the window may close. Asks first about an export under way and about unsaved work. */
export async function mayClose(window: BrowserWindow, session: Session): Promise<boolean> {
  if (session.state.exporting) {
    const detail = 'Closing cancels it, and removes what it has written.';
    if ((await ask(window, 'An export is under way.', detail, ['Close', 'Cancel'])) !== 0) return false;
  }
  const { project, clip } = session.state;
  if (!project?.dirty) return true;
  const question = `Save the changes to ${clip?.name}?`;
  const answer = await ask(window, question, 'They are lost if you do not.', [
    'Save',
    "Don't Save",
    'Cancel',
  ]);
  return answer === 0 ? save(window, session) : answer === 1;
}
