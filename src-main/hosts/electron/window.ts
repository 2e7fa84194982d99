import { app, BrowserWindow, Menu, shell } from 'electron';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { servePage, type Page } from '../../session/endpoint';
import type { Session } from '../../session/session';
import { channelTo } from './channel';
import { mayClose, pickPaths } from './dialogs';
import { buildMenu, menuState, type MenuState } from './menu';
import { PAGE_URL } from './security';

/** In milliseconds. Building the menus holds up this thread, so it waits until a click has had its mask. */
const MENU_DELAY = 300;

/** Keeps the title, the menus and the system's recent documents in step with the session. */
function mirrorState(window: BrowserWindow, session: Session, page: Page): void {
  let shown: MenuState | undefined;
  let timer: NodeJS.Timeout | undefined;
  const mirrorMenus = (): void => {
    timer = undefined;
    if (window.isDestroyed()) return;
    const { state } = session;
    const next = menuState(state);
    if (isDeepStrictEqual(next, shown)) return;
    if (state.project?.path && next.recent !== shown?.recent) app.addRecentDocument(state.project.path);
    shown = next;
    const clearRecent = (): void => {
      app.clearRecentDocuments();
      void session.calls.clearRecent().then(() => session.publisher.now());
    };
    Menu.setApplicationMenu(buildMenu(next, page, clearRecent));
    // Outside macOS the page has the menus, and a bar would repeat them. Hidden, these keep the system's keys.
    if (process.platform !== 'darwin') window.setMenuBarVisibility(false);
  };
  const changed = (): void => {
    if (window.isDestroyed()) return;
    const { state } = session;
    const name = state.project?.path ? basename(state.project.path) : state.clip?.name;
    window.setTitle(name ? `${name}${state.project?.dirty ? ' •' : ''} – Eigenmask` : 'Eigenmask');
    window.setDocumentEdited(state.project?.dirty ?? false);
    timer ??= setTimeout(mirrorMenus, MENU_DELAY);
  };
  window.on('page-title-updated', (event) => event.preventDefault());
  session.publisher.listen({ changed, problem: console.error });
  mirrorMenus();
  changed();
}

function askBeforeClosing(window: BrowserWindow, session: Session): void {
  let asking = false;
  window.on('close', async (event) => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    if (await mayClose(window, session)) {
      window.hide();
      await session.end({ discard: true }).finally(() => window.destroy());
    }
    asking = false;
  });
}

/** Opens the app's window, and resolves once its page listens. */
export async function openWindow(session: Session): Promise<Page> {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 575,
    icon: join(__dirname, '../../assets/icon.png'),
    backgroundColor: '#15171c',
    webPreferences: {
      preload: join(__dirname, '../preload/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  const host = {
    pickPaths: pickPaths.bind(null, window, session),
    showExport: async () => void (session.lastExport && shell.showItemInFolder(session.lastExport)),
  };
  const page = servePage(session, host, channelTo(webContents));
  mirrorState(window, session, page);
  askBeforeClosing(window, session);
  // The work is in this process, so a new page carries on where the old one fell.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (['crashed', 'oom', 'killed'].includes(reason))
      setTimeout(() => window.isDestroyed() || webContents.reload());
  });
  const firstCall = new Promise((resolve) => webContents.once('ipc-message', resolve));
  await Promise.all([window.loadURL(PAGE_URL), firstCall]);
  return page;
}
