import { app, protocol, session } from 'electron';
import { lookup } from 'mrmime';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pageFolder, pageHeaders } from '../page';

const SCHEME = 'app';
const ORIGIN = `${SCHEME}://eigenmask/`;
export const PAGE_URL = `${ORIGIN}index.html`;

async function servePageFile({ url }: { url: string }): Promise<Response> {
  // Parsing has resolved any "..", and the path is not decoded again.
  const path = join(pageFolder(), new URL(url).pathname);
  const bytes = url.startsWith(ORIGIN) && (await readFile(path).catch(() => null));
  if (!bytes) return new Response(null, { status: 404 });
  return new Response(bytes, { headers: { ...pageHeaders(), 'Content-Type': lookup(path) ?? 'text/plain' } });
}

/** Gives the page its own files and nothing else: no network, navigation, windows or devices. Call it before `ready`. */
export async function lockDown(): Promise<void> {
  // What Chromium fetches by itself, such as dictionaries or a proxy's script, passes no filter of the page's.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
  await app.whenReady();
  protocol.handle(SCHEME, servePageFile);
  const { defaultSession } = session;
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !url.startsWith(ORIGIN) }));
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spelling checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}
