import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand, SessionState } from '../../session/contract';
import type { Page } from '../../session/endpoint';

const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

/** All that the menus show of a state, so that they are rebuilt only when this changes. */
export interface MenuState extends Pick<SessionState, 'recent' | 'examples'> {
  readonly isOpen: boolean;
  readonly isRunning: boolean;
  readonly hasResult: boolean;
  readonly undo: string | null;
  readonly redo: string | null;
}

export function menuState({ recent, examples, project, run, result }: SessionState): MenuState {
  return {
    recent,
    examples,
    isOpen: project !== null,
    isRunning: run.status === 'running',
    hasResult: result.doubt.some((doubt) => doubt !== null),
    undo: project?.undo ?? null,
    redo: project?.redo ?? null,
  };
}

export function buildMenu(state: MenuState, page: Page, clearRecent: () => void): Menu {
  const item = (label: string, id: MenuCommand, enabled: boolean, accelerator?: string): Item => ({
    label,
    id,
    enabled,
    // macOS registers every shortcut that it shows, and would take a bare letter from a text field.
    accelerator: isMac && !accelerator?.startsWith('Cmd') ? undefined : accelerator,
    // The page handles the keys, and knows when one is meant for a text field.
    registerAccelerator: false,
    click: () => page.command(id),
  });
  const { isOpen, isRunning, undo, redo } = state;
  const recent = state.recent.map(({ path }): Item => ({
    id: path,
    // A single ampersand would mark a mnemonic.
    label: path.replaceAll('&', '&&'),
    click: () => page.openRequested({ paths: [path] }),
  }));
  const examples = state.examples.map(({ id, label }): Item => ({
    label,
    click: () => page.openRequested({ example: id }),
  }));
  const file: Item[] = [
    item('Open Folder of Frames…', 'open-folder', true, 'CmdOrCtrl+O'),
    item('Open Video or Images…', 'open-files', true, 'CmdOrCtrl+Shift+O'),
    item('Open Part of a Clip…', 'open-range', true),
    item('Open Project…', 'open-project', true, 'CmdOrCtrl+Alt+O'),
    {
      label: 'Open Recent',
      enabled: recent.length > 0,
      submenu: [...recent, SEPARATOR, { label: 'Clear List', click: clearRecent }],
    },
    { label: 'Open Example', submenu: examples },
    SEPARATOR,
    item('Save', 'save', isOpen, 'CmdOrCtrl+S'),
    item('Save As…', 'save-as', isOpen, 'CmdOrCtrl+Shift+S'),
    SEPARATOR,
    item('Import Masks…', 'import-masks', isOpen, 'CmdOrCtrl+I'),
    item('Import Folder of Masks…', 'import-masks-folder', isOpen),
    item('Import Masks of Some Objects…', 'import-partial-masks', isOpen),
    item('Export…', 'export', isOpen, 'CmdOrCtrl+E'),
    SEPARATOR,
    item('Close Clip', 'close', isOpen),
    isMac ? { role: 'close' } : { role: 'quit' },
  ];
  const edit: Item[] = [
    item(`Undo ${undo ?? ''}`.trim(), 'undo', undo !== null, 'CmdOrCtrl+Z'),
    item(`Redo ${redo ?? ''}`.trim(), 'redo', redo !== null, 'CmdOrCtrl+Shift+Z'),
    SEPARATOR,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
    SEPARATOR,
    item('Edit by Hand', 'hand-edit', isOpen, 'T'),
    item('Accept Masks', 'accept-result', isOpen, 'K'),
    item('Make Key Frame', 'make-key', isOpen, 'Shift+K'),
    item('Clear Marks on Frame', 'clear-frame', isOpen, 'Delete'),
  ];
  const object: Item[] = [
    item('Add Object', 'add-object', isOpen, 'N'),
    item('Solo', 'solo', isOpen, 'Shift+S'),
    SEPARATOR,
    item('Start Here', 'start-here', isOpen, 'I'),
    item('End Here', 'end-here', isOpen, 'O'),
    item('Select Frames from Here', 'select-range', isOpen, 'Q'),
    item('Absent Here', 'absent-here', isOpen, 'A'),
    item('Lock or Unlock', 'lock', isOpen, 'Shift+L'),
    item('Lock or Unlock All Objects', 'lock-all', isOpen, 'Alt+L'),
    SEPARATOR,
    item('Merge With…', 'merge', isOpen, 'M'),
    item('Split Here', 'split', isOpen, 'Shift+M'),
    item('Swap from Here With…', 'swap-ids', isOpen, 'Shift+X'),
  ];
  const segment: Item[] = [
    item('Run', 'run', isOpen && !isRunning, 'R'),
    item('Cancel Run', 'cancel-run', isRunning, 'Shift+R'),
    item('Go to Most Doubtful Frame', 'go-to-doubt', state.hasResult, 'D'),
    item('Looks Right', 'looks-right', state.hasResult, 'Y'),
    item('Next Place to Check', 'next-check', state.hasResult, 'J'),
    item('Previous Place to Check', 'previous-check', state.hasResult, 'Shift+J'),
  ];
  const view: Item[] = [
    item('Zoom In', 'zoom-in', isOpen, 'Plus'),
    item('Zoom Out', 'zoom-out', isOpen, '-'),
    item('Fit to Window', 'zoom-fit', isOpen, 'F'),
    item('Actual Pixels', 'zoom-actual', isOpen, '0'),
    SEPARATOR,
    { role: 'togglefullscreen' },
  ];
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: 'File', submenu: file },
    { label: 'Edit', submenu: edit },
    { label: 'Object', submenu: object },
    { label: 'Segment', submenu: segment },
    { label: 'View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      label: 'Help',
      role: 'help',
      submenu: [item('Keyboard Shortcuts', 'shortcuts', true, '?'), { role: 'about' }],
    },
  ]);
}
